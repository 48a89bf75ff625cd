package io.seedplex.seeding.greedy.rrset;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.reach.SampleSizes;
import io.seedplex.seeding.reach.TailBounds;
import java.util.ArrayList;
import java.util.List;

/** A growing collection of reverse-reachable sets, and how many of them hold each person. */
public final class RrSets {

  /** The most people that a sample visits, whatever the memory: some seconds of work. */
  private static final long MOST_WORK = 1L << 28;

  /** A member takes 4 bytes, and up to 8 more in an index while it is built. */
  private static final int MEMBER_BYTES = 10;

  private final SolverInput input;
  private final long key;
  private final int[] roots;
  private final PersonSet eligible;
  private final List<RrSetBatch> batches = new ArrayList<>();
  private final int[] counts;
  private int[] locked = {};
  private int size;
  private long work;
  private long bytes;
  private double workPerSet = 1;
  private double bytesPerSet;
  private boolean cut;

  RrSets(SolverInput input, String name) {
    this.input = input;
    key = KeyedRandom.key(input.key(), name);
    roots = input.constraints().audience().stream().toArray();
    eligible = new PersonSet(input.sampler().people(), input.constraints().eligible());
    counts = new int[input.sampler().people()];
  }

  SolverInput input() {
    return input;
  }

  int size() {
    return size;
  }

  int roots() {
    return roots.length;
  }

  long work() {
    return work;
  }

  /** The mean size of the latest sets. */
  double workPerSet() {
    return workPerSet;
  }

  /** Whether memory has stopped it from growing as asked. */
  boolean isCut() {
    return cut;
  }

  List<RrSetBatch> batches() {
    return batches;
  }

  int[] counts() {
    return counts;
  }

  /** The people of the audience that so many sets stand for. */
  double reach(double sets) {
    return size == 0 ? 0 : sets * roots.length / size;
  }

  int[] locked() {
    return locked;
  }

  /** Commits to these first picks, so that later sets can end at them. */
  void lock(int[] picks) {
    locked = picks;
  }

  /**
   * Grows to the first size of at least {@code wanted}, or as far as it can. False if not at all.
   */
  boolean growTo(double wanted) {
    int next = size;
    for (int step = 0;
        step < SampleSizes.COUNT && next < wanted && roots.length > 0 && !cut;
        step++) {
      int candidate = SampleSizes.at(step);
      if (candidate > size) {
        if (work + (candidate - size) * workPerSet > MOST_WORK) {
          break;
        }
        cut = bytes + (candidate - size) * bytesPerSet > input.memoryBytes();
        next = cut ? next : candidate;
        if (cut) {
          warnOfCut(next, wanted);
        }
      }
    }
    if (next == size) {
      return false;
    }
    draw(next - size);
    return true;
  }

  /** A lower bound on the reach of {@code seeds}, from as many fresh sets as this sample has. */
  double certify(int[] seeds) {
    long met = 0;
    int most = 1 << 22;
    for (int from = 0; from < size; from += most) {
      long fresh = KeyedRandom.key(KeyedRandom.key(KeyedRandom.key(key, "check"), size), from);
      int count = Math.min(most, size - from);
      met +=
          input.sampler().coverage(fresh, count, roots, seeds, input.constraints().hops()).sets();
    }
    return reach(TailBounds.lower((double) met));
  }

  private void warnOfCut(int sets, double wanted) {
    input
        .listener()
        .warn(
            "the sample was cut to %d sets of the %d or more that were wanted, to fit %s of memory, so the seeds may be weaker"
                .formatted(sets, (long) wanted, MemoryBudget.describe(input.memoryBytes())));
  }

  private void draw(int count) {
    Constraints constraints = input.constraints();
    RrSetRequest request =
        new RrSetRequest(
            KeyedRandom.key(key, size),
            count,
            roots,
            constraints.seeds(locked),
            eligible,
            constraints.hops());
    long newWork = 0;
    long newBytes = 0;
    long singles = 0;
    for (RrSetBatch batch : input.sampler().drawRrSets(request)) {
      input.workers().checkCancelled();
      for (int person : batch.singles()) {
        counts[person]++;
      }
      for (int person : batch.members()) {
        counts[person]++;
      }
      batches.add(new RrSetBatch(batch.members(), batch.ends(), new int[0], batch.work()));
      newWork += batch.work();
      newBytes += (long) MEMBER_BYTES * batch.members().length + 4L * batch.ends().length;
      singles += batch.singles().length;
    }
    size += count;
    work += newWork;
    bytes += newBytes;
    workPerSet = (double) newWork / count;
    bytesPerSet = (newBytes + 4.0 * singles) / count;
  }
}
