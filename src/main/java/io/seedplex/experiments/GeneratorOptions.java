package io.seedplex.experiments;

import io.seedplex.diffusion.DiffusionModels;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.model.Limits;
import java.util.List;

/**
 * What a synthetic multiplex is made of. The same recipe always gives the same multiplex.
 *
 * @param accounts in each layer
 * @param degree edges for each account
 * @param overlap the people who have an account in every layer
 * @param models given to the layers in turn
 * @param maxWeight edge weights are uniform between 0 and this
 */
public record GeneratorOptions(
    Kind kind,
    int layers,
    int accounts,
    int degree,
    int overlap,
    List<String> models,
    double maxWeight,
    long randomSeed) {

  /** How a layer's edges are drawn. */
  public enum Kind implements Keyword {
    /** Barabasi-Albert: each newcomer is influenced by accounts that have many edges already. */
    BA,
    /** Erdos-Renyi: every ordered pair is as likely to be an edge. */
    ER
  }

  public GeneratorOptions {
    requireRange("layers", layers, 1, Limits.LAYERS);
    requireRange("accounts", accounts, 2, Limits.EDGES_PER_LAYER);
    requireRange("degree", degree, 1, accounts - 1);
    requireRange("overlap", overlap, 0, accounts);
    if ((long) accounts * degree > Limits.EDGES_PER_LAYER) {
      throw new InputException(
          "accounts times degree is past the limit of %d edges in a layer"
              .formatted(Limits.EDGES_PER_LAYER));
    }
    if (!(maxWeight >= 0.001 && maxWeight <= 1000)) {
      throw new InputException("the largest weight must be from 0.001 to 1000, not " + maxWeight);
    }
    if (models.isEmpty()) {
      throw new InputException("models is empty; name at least one");
    }
    models = models.stream().map(name -> DiffusionModels.named(name).name()).toList();
  }

  /** The paper's scale-free multiplex with 500 overlapping people, or its largest multiplex. */
  public static GeneratorOptions ofPaper(Kind kind) {
    return switch (kind) {
      case BA -> new GeneratorOptions(kind, 3, 1000, 4, 500, List.of("LT", "IC", "majority"), 1, 0);
      case ER -> new GeneratorOptions(kind, 17, 100_000, 5, 10_000, List.of("IC", "LT"), 0.1, 0);
    };
  }

  /** With another size, and the same share of overlapping people. */
  GeneratorOptions sized(int newLayers, int newAccounts) {
    int newOverlap = (int) ((long) overlap * newAccounts / accounts);
    return new GeneratorOptions(
        kind, newLayers, newAccounts, degree, newOverlap, models, maxWeight, randomSeed);
  }

  GeneratorOptions overlapping(int people) {
    return new GeneratorOptions(
        kind, layers, accounts, degree, people, models, maxWeight, randomSeed);
  }

  private static void requireRange(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "%s must be from %d to %d, not %d".formatted(what, least, most, value));
    }
  }
}
