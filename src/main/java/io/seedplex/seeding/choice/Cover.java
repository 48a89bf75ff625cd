package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.SetBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One run of greedy maximum coverage over a sample. Gains are in sets. */
final class Cover {
  private final Sample sample;
  private final Goal goal;
  private final IntToDoubleFunction price;
  private final boolean bounding;
  private final int[] followers;
  private final int[] gains;
  private final BitSet covered = new BitSet();
  private final Basket basket;
  private final IntArrayList picked = new IntArrayList();
  private long total;
  private double bound = Double.POSITIVE_INFINITY;

  private Cover(Sample sample, IntToDoubleFunction price, boolean bounding) {
    this.sample = sample;
    this.price = price;
    this.bounding = bounding;
    goal = sample.search().goal();
    followers = sample.search().spread().followers();
    gains = sample.counts().clone();
    basket = new Basket(goal);
    total = Arrays.stream(goal.forced()).mapToLong(person -> gains[person]).sum();
    int[] first = sample.locked();
    while (pickFromShortlist(first)) {
      first = new int[0];
    }
  }

  /** The run that covers the most. */
  static Cover best(Sample sample) {
    return sample.search().goal().prices().stream()
        .map(price -> new Cover(sample, price, false))
        .reduce((a, b) -> b.total > a.total ? b : a)
        .orElseThrow();
  }

  /**
   * A run in which followers may make up for a {@code share} of the gain. Where one cascade is
   * huge, thousands tie for it but for chance, and sets meet the most followed of them soonest.
   */
  static Cover favouringHubs(Sample sample, double share) {
    int[] followers = sample.search().spread().followers();
    double most =
        Math.max(
            1,
            sample.search().goal().eligible().stream()
                .map(person -> followers[person])
                .max()
                .orElse(0));
    return new Cover(sample, person -> 1 / (1 + share * followers[person] / most), false);
  }

  /**
   * The most sets that any allowed seeds could cover. By submodularity that is at most what greedy
   * has at any step plus the largest gains left, among all eligible people (Tang et al. 2018).
   */
  static double most(Sample sample) {
    Goal goal = sample.search().goal();
    Cover cover = new Cover(sample, goal.prices().get(0), true);
    cover.tighten();
    boolean plain = !goal.isPriced() && sample.locked().length == 0;
    return Math.min(cover.bound, plain ? cover.total / Bounds.GREEDY : sample.size());
  }

  /** The sets that the forced and the picked people cover. */
  long total() {
    return total;
  }

  int[] people() {
    return basket.people();
  }

  int gainAt(int rank) {
    return picked.getInt(rank);
  }

  Picks picks() {
    return new Picks(people(), picked.intStream().mapToDouble(sample::reach).toArray());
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
      if (gains[person] > 0 && goal.eligible().get(person)) {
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
        2 * Math.min(goal.room() - basket.size(), goal.isPriced() ? 512 : goal.room()) + 32;
    int[] best = Top.of(goal.eligible(), length, this::key, sample.search().crew());
    double bar = best.length < length ? 0 : key(best[length - 1]);
    int[] listed = IntStream.concat(Arrays.stream(first), Arrays.stream(best)).distinct().toArray();
    SetIndex index = new SetIndex(sample, listed, covered);
    for (int slot = 0; slot < first.length; slot++) {
      pick(listed[slot], index.setsOf(slot));
    }
    double[] keys = Arrays.stream(listed).mapToDouble(this::key).toArray();
    IntHeapPriorityQueue queue =
        new IntHeapPriorityQueue(
            IntStream.range(0, listed.length).toArray(),
            (a, b) ->
                keys[a] == keys[b] ? listed[a] - listed[b] : Double.compare(keys[b], keys[a]));
    while (basket.hasRoom() && !queue.isEmpty() && keys[queue.firstInt()] >= bar) {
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
    return basket.hasRoom() && best.length == length;
  }

  /** What greedy ranks by, or -1 for those whom it may not pick. Followers only break ties. */
  private double key(int person) {
    if ((gains[person] == 0 && !goal.fill()) || (goal.isPriced() && !basket.admits(person))) {
      return -1;
    }
    double gain = gains[person] / price.applyAsDouble(person);
    return gains[person] < 0 ? -1 : (gain + 0x1p-100) * (1 + followers[person] * 0x1p-52);
  }

  private void pick(int person, IntArrayList sets) {
    sample.search().crew().check();
    // Sets that ended at a locked person are whole only once all of those are taken.
    int step = basket.size() - sample.locked().length;
    if (bounding && step >= 0 && Integer.bitCount(step) <= 1) {
      tighten();
    }
    basket.offer(person);
    picked.add(gains[person]);
    total += gains[person];
    for (int i = 0; i < sets.size(); i++) {
      int name = sets.getInt(i);
      if (!covered.get(name)) {
        covered.set(name);
        SetBatch batch = sample.batches().get(name >>> SetBatch.SET_BITS);
        int set = name & (SetBatch.MOST_SETS - 1);
        int[] members = batch.members();
        for (int member = batch.start(set), end = batch.ends()[set]; member < end; member++) {
          gains[members[member]]--;
        }
      }
    }
    gains[person] = -1;
  }

  private void tighten() {
    bound = Math.min(bound, total + goal.mostGain(person -> gains[person], sample.search().crew()));
  }
}
