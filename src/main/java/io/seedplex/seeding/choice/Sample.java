package io.seedplex.seeding.choice;

import io.seedplex.diffusion.network.Bits;
import io.seedplex.diffusion.network.Draws;
import io.seedplex.diffusion.spread.Draw;
import io.seedplex.diffusion.spread.SetBatch;
import io.seedplex.diffusion.work.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A growing collection of reverse-reachable sets, and how many of them hold each person. */
final class Sample {
  /** How many sizes a sample can have. They rise by a quarter of a doubling. */
  static final int SIZES = 100;

  private static final int SMALLEST = 32;

  /** The most people that a sample visits, whatever the memory: some seconds of work. */
  private static final long MOST_WORK = 1L << 28;

  /** A member takes 4 bytes, and up to 8 more in an index while it is built. */
  private static final int MEMBER_BYTES = 10;

  private final Search search;
  private final long key;
  private final int[] roots;
  private final Bits eligible;
  private final List<SetBatch> batches = new ArrayList<>();
  private final int[] counts;
  private int[] locked = {};
  private int size;
  private long work;
  private long bytes;
  private double workPerSet = 1;
  private double bytesPerSet;
  private boolean cut;

  Sample(Search search, String name) {
    this.search = search;
    key = Draws.key(search.key(), name);
    roots = search.goal().audience().stream().toArray();
    eligible = new Bits(search.spread().people(), search.goal().eligible());
    counts = new int[search.spread().people()];
  }

  /** The first of the sizes that is at least {@code wanted}, or else the last. */
  static int sizeFor(double wanted) {
    return IntStream.range(0, SIZES)
        .map(Sample::sizeAt)
        .filter(size -> size >= wanted)
        .findFirst()
        .orElse(sizeAt(SIZES - 1));
  }

  private static int sizeAt(int step) {
    return (int) (SMALLEST * StrictMath.pow(2, step / 4.0));
  }

  Search search() {
    return search;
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

  List<SetBatch> batches() {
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
    for (int step = 0; step < SIZES && next < wanted && roots.length > 0 && !cut; step++) {
      int candidate = sizeAt(step);
      if (candidate > size) {
        if (work + (candidate - size) * workPerSet > MOST_WORK) {
          break;
        }
        cut = bytes + (candidate - size) * bytesPerSet > search.memoryBytes();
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
      long fresh = Draws.key(Draws.key(Draws.key(key, "check"), size), from);
      int count = Math.min(most, size - from);
      met += search.spread().meet(fresh, count, roots, seeds, search.goal().hops()).sets();
    }
    return reach(Bounds.below((double) met));
  }

  private void warnOfCut(int sets, double wanted) {
    search
        .notes()
        .warn(
            "the sample was cut to %d sets of the %d or more that were wanted, to fit %s of memory, so the seeds may be weaker"
                .formatted(sets, (long) wanted, Memory.describe(search.memoryBytes())));
  }

  private void draw(int count) {
    Goal goal = search.goal();
    Draw draw =
        new Draw(Draws.key(key, size), count, roots, goal.seeds(locked), eligible, goal.hops());
    long newWork = 0;
    long newBytes = 0;
    long singles = 0;
    for (SetBatch batch : search.spread().sample(draw)) {
      search.crew().check();
      for (int person : batch.singles()) {
        counts[person]++;
      }
      for (int person : batch.members()) {
        counts[person]++;
      }
      batches.add(new SetBatch(batch.members(), batch.ends(), new int[0], batch.work()));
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
