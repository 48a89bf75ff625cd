package io.seedplex.diffusion.spread;

import io.seedplex.diffusion.network.Bits;
import io.seedplex.diffusion.network.LayerFacts;
import io.seedplex.diffusion.network.Places;
import io.seedplex.diffusion.network.Traits;
import java.util.BitSet;
import java.util.List;

/**
 * How influence spreads over some layers, wherever they are held. Answers depend on the arguments
 * alone, never on threads or memory. For one caller at a time.
 */
public interface Spread {
  /** The sets that met a seed, and the people whom all the sets visited. */
  record Meetings(long sets, long work) {}

  Places places();

  List<LayerFacts> facts();

  /** The arcs out of each person. The array must not be changed. */
  int[] followers();

  /** Draws reverse-reachable sets. They are exact only if the {@link #traits} are reversible. */
  List<SetBatch> sample(Draw draw);

  /** Runs the cascades of worlds {@code from} up to {@code to}. */
  Tally simulate(Trial trial, int from, int to);

  /** Starts a count of walks in every layer. */
  Walks.Layers walk(BitSet audience);

  /**
   * Draws sets only to count those that hold one of {@code seeds}. Each ends at the first that it
   * meets, and keeps no member.
   */
  default Meetings meet(long key, int count, int[] roots, int[] seeds, int hops) {
    List<SetBatch> batches = sample(new Draw(key, count, roots, seeds, new Bits(people()), hops));
    return new Meetings(
        batches.stream().mapToLong(batch -> batch.singles().length).sum(),
        batches.stream().mapToLong(SetBatch::work).sum());
  }

  default int people() {
    return places().people();
  }

  default Traits traits() {
    return Traits.of(facts());
  }
}
