package io.seedplex.experiments;

import io.seedplex.model.Result;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one algorithm did with one seed count.
 *
 * @param run the job that chose the seeds, with its times
 * @param evaluation the reach of those seeds on the comparison's cascades
 * @param singleLayers the layer of each seed who is in only one layer
 * @param amongOverlapping the same evaluation, counting only people who are in several layers. It
 *     takes a second pass, so it is made only for the largest seed count, and only if there are
 *     such people; otherwise it is null.
 */
public record ComparisonRow(
    ComparedAlgorithm algorithm,
    int seedCount,
    TimedEngine.TimedRun run,
    Result evaluation,
    List<String> singleLayers,
    @Nullable Result amongOverlapping) {

  public double reach() {
    return evaluation.reach().expected();
  }

  double cpuSeconds() {
    return run.cpuSeconds();
  }

  String logLine() {
    return String.format(
        Locale.ROOT,
        "  %-8s %5d seeds reach %,11.1f  %7.2f s of processor time",
        algorithm.label(),
        seedCount,
        reach(),
        cpuSeconds());
  }

  double overlappingReach() {
    return amongOverlapping == null ? 0 : amongOverlapping.reach().expected();
  }

  /** The expected number of people reached who are in this layer and no other. */
  double reachOnlyIn(int layer) {
    double shared = amongOverlapping == null ? 0 : amongOverlapping.layers().get(layer).reach();
    return Math.max(0, evaluation.layers().get(layer).reach() - shared);
  }

  /** The number of seeds who are in this layer and no other. */
  double seedsOnlyIn(int layer) {
    return Collections.frequency(singleLayers, evaluation.layers().get(layer).layer());
  }

  int overlappingSeeds() {
    return evaluation.seeds().size() - singleLayers.size();
  }
}
