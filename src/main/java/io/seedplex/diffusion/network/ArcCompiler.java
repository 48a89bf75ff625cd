package io.seedplex.diffusion.network;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.Models;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Slices;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Turns a layer's stored edges into {@link LayerArcs}, a slice of targets on each thread. */
final class ArcCompiler {
  private static final int TARGETS_PER_TURN = 4096;

  private final LayerDefinition definition;
  private final DiffusionModel model;
  private final EdgeTable edges;
  private final IntToDoubleFunction weightOf;
  private final OutArcs reversed;
  private final Crew crew;
  private final int accounts;
  private final Slices slices;

  ArcCompiler(LayerSnapshot layer, Crew crew) {
    this.crew = crew;
    definition = layer.definition();
    model = Models.named(definition.model());
    edges = layer.edges();
    weightOf = layer.weights();
    accounts = edges.accounts().size();
    slices = new Slices(accounts, TARGETS_PER_TURN);
    reversed =
        definition.direction() == Direction.FORWARD
            ? OutArcs.none(accounts)
            : OutArcs.of(edges, crew);
  }

  LayerArcs compile(double[] thresholds) {
    int[] first = firstArcs();
    int[] source = new int[first[accounts]];
    float[] push = new float[source.length];
    List<Pushes> parts = crew.map(slices.count(), slice -> compile(slice, first, source, push));
    int[] followers = new int[accounts];
    for (int account : source) {
      followers[account]++;
    }
    int clipped = parts.stream().mapToInt(Pushes::clipped).sum();
    int overweight = parts.stream().mapToInt(Pushes::overweight).sum();
    boolean kept = overweight > 0 && definition.overweight() == Overweight.KEEP;
    LiveArcs live = kept ? LiveArcs.NONE : model.liveArcs();
    Traits traits =
        new Traits(
            live != LiveArcs.NONE,
            model.hasGds() && !kept,
            model.liveArcs() != LiveArcs.NONE || model.isRandom());
    return new LayerArcs(
        model,
        live,
        first,
        source,
        push,
        thresholds,
        new LayerFacts(traits, clipped, overweight, followers));
  }

  private Pushes compile(int slice, int[] first, int[] source, float[] push) {
    Pushes pushes = new Pushes(definition, model);
    double[] weights = {};
    for (int target = slices.from(slice); target < slices.to(slice); target++) {
      int count = first[target + 1] - first[target];
      weights = DoubleArrays.grow(weights, count, 0);
      gather(target, source, first[target], weights);
      pushes.write(weights, count, push, first[target]);
    }
    return pushes;
  }

  private int[] firstArcs() {
    int[] first = new int[accounts + 1];
    crew.forEach(
        slices.count(),
        slice -> {
          for (int target = slices.from(slice); target < slices.to(slice); target++) {
            first[target + 1] = arcsInto(target);
          }
        });
    for (int target = 0; target < accounts; target++) {
      first[target + 1] += first[target];
    }
    return first;
  }

  /** An edge that is stored both ways makes one arc each way. */
  private int arcsInto(int target) {
    int in = edges.firstInto(target);
    int inEnd = endAlong(target);
    int out = reversed.first()[target];
    int outEnd = reversed.first()[target + 1];
    int count = inEnd - in + outEnd - out;
    while (in < inEnd && out < outEnd) {
      int order = Integer.compare(edges.source(in), reversed.target()[out]);
      count -= order == 0 ? 1 : 0;
      in += order <= 0 ? 1 : 0;
      out += order >= 0 ? 1 : 0;
    }
    return count;
  }

  /** Merges the edges that run into {@code target} with those that are turned around to. */
  private void gather(int target, int[] source, int from, double[] weights) {
    int in = edges.firstInto(target);
    int inEnd = endAlong(target);
    int out = reversed.first()[target];
    int outEnd = reversed.first()[target + 1];
    for (int i = 0; in < inEnd || out < outEnd; i++) {
      int along = in < inEnd ? edges.source(in) : Integer.MAX_VALUE;
      int against = out < outEnd ? reversed.target()[out] : Integer.MAX_VALUE;
      double weight = along <= against ? weightOf.applyAsDouble(in++) : 0;
      if (against <= along) {
        weight = Math.max(weight, weightOf.applyAsDouble(reversed.edge()[out++]));
      }
      source[from + i] = Math.min(along, against);
      weights[i] = weight;
    }
  }

  /** The end of the edges into {@code target} that are arcs as they stand. */
  private int endAlong(int target) {
    return edges.firstInto(definition.direction() == Direction.REVERSE ? target : target + 1);
  }
}
