package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.Trial;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An appraisal by running cascades forward, which works for every model.
 *
 * @param estimate of the seeds by rank
 */
public record CascadeAppraisal(Judge judge, int[] seeds, Estimate estimate) implements Appraisal {
  /** {@code worlds} is null to take as many as the usual precision needs. */
  public static CascadeAppraisal of(Judge judge, int[] seeds, @Nullable Integer worlds) {
    return new CascadeAppraisal(
        judge,
        seeds,
        worlds == null
            ? judge.closely(seeds, Trial.View.RANKS)
            : judge.inWorlds(seeds, Trial.View.RANKS, worlds));
  }

  @Override
  public double mean() {
    return estimate.mean();
  }

  @Override
  public double margin() {
    return estimate.margin();
  }

  @Override
  public double lower() {
    return estimate.lower();
  }

  @Override
  public double[] gains() {
    return IntStream.range(0, seeds.length).mapToDouble(estimate::step).toArray();
  }

  @Override
  public double[] layers() {
    return IntStream.range(0, judge.spread().places().layerCount())
        .mapToDouble(estimate::layer)
        .toArray();
  }

  @Override
  public double crossing() {
    return mean() * judge.crossingShare(seeds, fewWorlds(), estimate.meanOfFirst(fewWorlds()));
  }

  @Override
  public double reachOf(int[] others) {
    return judge.inWorlds(others, Trial.View.TOTAL, fewWorlds()).mean();
  }

  /** Those who activate in each round. */
  public double[] rounds() {
    Estimate byRound = judge.inWorlds(seeds, Trial.View.ROUNDS, estimate.worlds());
    return IntStream.range(0, byRound.tally().steps().length).mapToDouble(byRound::step).toArray();
  }

  private int fewWorlds() {
    return Math.min(estimate.worlds(), Math.max(16, estimate.worlds() / 8));
  }
}
