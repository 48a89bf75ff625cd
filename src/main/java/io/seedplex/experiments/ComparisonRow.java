package io.seedplex.experiments;

import io.seedplex.model.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one contender did with one number of seeds.
 *
 * @param judged its seeds on the comparison's sample
 * @param soleLayers the layer of each seed who is in only one
 * @param amongOverlapping the same, counting only overlapping people. It costs a second pass, so it
 *     is null but for the most seeds, and where nobody overlaps.
 */
public record ComparisonRow(
    ComparedAlgorithm algorithm,
    int seedCount,
    double cpuSeconds,
    double wallSeconds,
    List<String> warnings,
    Result judged,
    List<String> soleLayers,
    @Nullable Result amongOverlapping) {

  public double reach() {
    return judged.reach().expected();
  }

  double overlappingReach() {
    return amongOverlapping == null ? 0 : amongOverlapping.reach().expected();
  }

  /** The people reached who are in this layer and no other. */
  double reachOnlyIn(int layer) {
    double shared = amongOverlapping == null ? 0 : amongOverlapping.layers().get(layer).reach();
    return Math.max(0, judged.layers().get(layer).reach() - shared);
  }

  /** The seeds who are in this layer and no other. */
  double seedsOnlyIn(int layer) {
    String name = judged.layers().get(layer).layer();
    return (double) soleLayers.stream().filter(name::equals).count();
  }

  int overlappingSeeds() {
    return judged.seeds().size() - soleLayers.size();
  }
}
