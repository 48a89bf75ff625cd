package io.seedplex.seeding.greedy.rrset;

import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.constraints.TopK;
import io.seedplex.seeding.reach.TailBounds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One run of greedy maximum coverage over a sample. Gains are in sets. */
final class GreedyCoverage {
  private final RrSets rrSets;
  private final Constraints constraints;
  private final IntToDoubleFunction price;
  private final boolean bounding;
  private final int[] followers;
  private final int[] gains;
  private final BitSet covered = new BitSet();
  private final SeedSetBuilder selected;
  private final IntArrayList picked = new IntArrayList();
  private long total;
  private double bound = Double.POSITIVE_INFINITY;

  private GreedyCoverage(RrSets rrSets, IntToDoubleFunction price, boolean bounding) {
    this.rrSets = rrSets;
    this.price = price;
    this.bounding = bounding;
    constraints = rrSets.input().constraints();
    followers = rrSets.input().sampler().followers();
    gains = rrSets.counts().clone();
    selected = new SeedSetBuilder(constraints);
    total = Arrays.stream(constraints.included()).mapToLong(person -> gains[person]).sum();
    int[] first = rrSets.locked();
    while (pickFromShortlist(first)) {
      first = new int[0];
    }
  }

  /** The run that covers the most. */
  static GreedyCoverage best(RrSets rrSets) {
    return rrSets.input().constraints().costFunctions().stream()
        .map(price -> new GreedyCoverage(rrSets, price, false))
        .reduce((a, b) -> b.total > a.total ? b : a)
        .orElseThrow();
  }

  /**
   * A run in which followers may make up for a {@code share} of the gain. Where one cascade is
   * huge, thousands tie for it but for chance, and sets meet the most followed of them soonest.
   */
  static GreedyCoverage favouringHubs(RrSets rrSets, double share) {
    int[] followers = rrSets.input().sampler().followers();
    double most =
        Math.max(
            1,
            rrSets.input().constraints().eligible().stream()
                .map(person -> followers[person])
                .max()
                .orElse(0));
    return new GreedyCoverage(rrSets, person -> 1 / (1 + share * followers[person] / most), false);
  }

  /**
   * The most sets that any allowed seeds could cover. By submodularity that is at most what greedy
   * has at any step plus the largest gains left, among all eligible people (Tang et al. 2018).
   */
  static double most(RrSets rrSets) {
    Constraints constraints = rrSets.input().constraints();
    GreedyCoverage greedy = new GreedyCoverage(rrSets, constraints.costFunctions().get(0), true);
    greedy.tighten();
    boolean plain = !constraints.hasBudget() && rrSets.locked().length == 0;
    return Math.min(greedy.bound, plain ? greedy.total / TailBounds.GREEDY_RATIO : rrSets.size());
  }

  /** The sets that the forced and the picked people cover. */
  long total() {
    return total;
  }

  int[] people() {
    return selected.people();
  }

  int gainAt(int rank) {
    return picked.getInt(rank);
  }

  RankedSeeds picks() {
    return new RankedSeeds(people(), picked.intStream().mapToDouble(rrSets::reach).toArray());
  }

  /**
   * An estimate of the share of reach lost to sampling noise. A count c is off by about √c, so the
   * people within that of the last pick are as good as shuffled; each of them costs about √c / 4.
   */
  double loss() {
    int[] people = people();
    double bar = Double.POSITIVE_INFINITY;
    for (int rank = 0; rank < people.length; rank++) {
      bar = Math.min(bar, gainAt(rank) / price.applyAsDouble(people[rank]));
    }
    if (people.length == 0 || bar == 0) {
      return 0;
    }
    double lost = 0;
    for (int rank = 0; rank < people.length; rank++) {
      lost += doubt(gainAt(rank), bar * price.applyAsDouble(people[rank]));
    }
    // However many are tied, no more can be wrong than were picked.
    double most = 8 * lost;
    for (int person = 0; person < gains.length && lost < most; person++) {
      if (gains[person] > 0 && constraints.eligible().get(person)) {
        lost += doubt(gains[person], bar * price.applyAsDouble(person));
      }
    }
    return lost / total;
  }

  private static double doubt(int gain, double bar) {
    return (gain - bar) * (gain - bar) <= bar ? Math.sqrt(bar) / 4 : 0;
  }

  /** Picks {@code first}, and then the best while the shortlist holds them. False at the end. */
  private boolean pickFromShortlist(int[] first) {
    int length =
        2
                * Math.min(
                    constraints.maxPicks() - selected.size(),
                    constraints.hasBudget() ? 512 : constraints.maxPicks())
            + 32;
    int[] best = TopK.of(constraints.eligible(), length, this::key, rrSets.input().workers());
    double bar = best.length < length ? 0 : key(best[length - 1]);
    int[] listed = IntStream.concat(Arrays.stream(first), Arrays.stream(best)).distinct().toArray();
    RrSetIndex index = new RrSetIndex(rrSets, listed, covered);
    for (int slot = 0; slot < first.length; slot++) {
      pick(listed[slot], index.setsOf(slot));
    }
    double[] keys = Arrays.stream(listed).mapToDouble(this::key).toArray();
    IntHeapPriorityQueue queue =
        new IntHeapPriorityQueue(
            IntStream.range(0, listed.length).toArray(),
            (a, b) ->
                keys[a] == keys[b] ? listed[a] - listed[b] : Double.compare(keys[b], keys[a]));
    while (selected.hasRoom() && !queue.isEmpty() && keys[queue.firstInt()] >= bar) {
      int slot = queue.firstInt();
      double key = key(listed[slot]);
      if (key < keys[slot]) {
        keys[slot] = key;
        queue.changed();
      } else {
        queue.dequeueInt();
        pick(listed[slot], index.setsOf(slot));
      }
    }
    return selected.hasRoom() && best.length == length;
  }

  /** What greedy ranks by, or -1 for those whom it may not pick. Followers only break ties. */
  private double key(int person) {
    if ((gains[person] == 0 && !constraints.fillAll())
        || (constraints.hasBudget() && !selected.admits(person))) {
      return -1;
    }
    double gain = gains[person] / price.applyAsDouble(person);
    return gains[person] < 0 ? -1 : (gain + 0x1p-100) * (1 + followers[person] * 0x1p-52);
  }

  private void pick(int person, IntArrayList sets) {
    rrSets.input().workers().checkCancelled();
    // Sets that ended at a locked person are whole only once all of those are taken.
    int step = selected.size() - rrSets.locked().length;
    if (bounding && step >= 0 && Integer.bitCount(step) <= 1) {
      tighten();
    }
    selected.offer(person);
    picked.add(gains[person]);
    total += gains[person];
    for (int i = 0; i < sets.size(); i++) {
      int name = sets.getInt(i);
      if (!covered.get(name)) {
        covered.set(name);
        RrSetBatch batch = rrSets.batches().get(name >>> RrSetBatch.SET_BITS);
        int set = name & (RrSetBatch.MOST_SETS - 1);
        int[] members = batch.members();
        for (int member = batch.start(set), end = batch.ends()[set]; member < end; member++) {
          gains[members[member]]--;
        }
      }
    }
    gains[person] = -1;
  }

  private void tighten() {
    bound =
        Math.min(
            bound, total + constraints.maxGain(person -> gains[person], rrSets.input().workers()));
  }
}
