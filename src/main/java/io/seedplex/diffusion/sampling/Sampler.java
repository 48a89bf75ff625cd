package io.seedplex.diffusion.sampling;

import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.diffusion.arcs.ModelTraits;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.walks.WalkCounter;
import java.util.BitSet;
import java.util.List;

/**
 * How influence spreads over some layers, wherever they are held. Answers depend on the arguments
 * alone, never on threads or memory. For one caller at a time.
 */
public interface Sampler {
  /** The sets that met a seed, and the people whom all the sets visited. */
  record Coverage(long sets, long work) {}

  AccountIndex accountIndex();

  List<ArcStatistics> statistics();

  /** The arcs out of each person. The array must not be changed. */
  int[] followers();

  /** Draws reverse-reachable sets. They are exact only if the {@link #traits} are reversible. */
  List<RrSetBatch> drawRrSets(RrSetRequest request);

  /** Runs the cascades of worlds {@code from} up to {@code to}. */
  CascadeCounts simulate(CascadeRequest request, int from, int to);

  /** Starts a count of walks in every layer. */
  WalkCounter.Layers startWalks(BitSet audience);

  /**
   * Draws sets only to count those that hold one of {@code seeds}. Each ends at the first that it
   * meets, and keeps no member.
   */
  default Coverage coverage(long key, int count, int[] roots, int[] seeds, int hops) {
    List<RrSetBatch> batches =
        drawRrSets(new RrSetRequest(key, count, roots, seeds, new PersonSet(people()), hops));
    return new Coverage(
        batches.stream().mapToLong(batch -> batch.singles().length).sum(),
        batches.stream().mapToLong(RrSetBatch::work).sum());
  }

  default int people() {
    return accountIndex().people();
  }

  default ModelTraits traits() {
    return ModelTraits.of(statistics());
  }
}
