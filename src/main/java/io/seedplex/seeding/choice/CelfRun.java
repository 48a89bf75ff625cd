package io.seedplex.seeding.choice;

import io.seedplex.diffusion.network.Draws;
import io.seedplex.diffusion.network.Network;
import io.seedplex.diffusion.spread.Trial;
import io.seedplex.diffusion.spread.Worlds;
import io.seedplex.model.Command;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One run of CELF++ (Goyal, Lu and Lakshmanan 2011). A gain found earlier bounds the present one,
 * so only the top of the queue is tried again. Each try also finds the gain after the best
 * candidate so far, which spares the next try if that candidate wins.
 *
 * <p>The queue starts from a screening of everyone in a few of the worlds. Where gains can rise, or
 * the screening ran out of work, it is repeated along the way. All limits count steps, never time.
 */
final class CelfRun {
  /** A screened gain is noisy, and is queued as this much more so that it gets a full try. */
  private static final double BENEFIT_OF_DOUBT = 1.5;

  private static final int FIRST_BATCH = 8;
  private static final int STEEP_FALL = 4;

  private final Search search;
  private final Goal goal;
  private final IntToDoubleFunction price;
  private final Worlds worlds;
  private final Effort effort;
  private final Basket basket;
  private final IntHeapPriorityQueue queue;

  /** Each person's last known gain, and the number of picks at which it was exact, plus 1. */
  private final double[] gain;

  private final int[] exactAt;

  /** The gains after each leader of the present step. */
  private final List<LookAhead> lookAheads = new ArrayList<>();

  private double base;
  private long screeningWork;
  private boolean screenedAll;

  /** The number of picks at the last screening. */
  private int screenedAt;

  private record LookAhead(int leader, int[] people, double[] gains) {}

  CelfRun(Search search, Network network, IntToDoubleFunction price) {
    this.search = search;
    this.price = price;
    goal = search.goal();
    // The bound needs worlds that had no say in their own number.
    effort = Effort.of(search, new Worlds(network, trial(search, "pilot"), Effort.PILOT, 0));
    worlds = new Worlds(network, trial(search, "worlds"), effort.worlds(), search.memoryBytes());
    basket = new Basket(goal);
    gain = new double[search.spread().people()];
    exactAt = new int[gain.length];
    queue = new IntHeapPriorityQueue(this::compare);
  }

  private static Trial trial(Search search, String name) {
    Goal goal = search.goal();
    return new Trial(
        Draws.key(search.key(), name),
        goal.forced(),
        goal.audience(),
        goal.hops(),
        Trial.View.TOTAL);
  }

  Choice choose() {
    screen();
    boolean bounded = screenedAll && effort.screensExactly();
    double most =
        bounded ? base + goal.mostGain(p -> gain[p], search.crew()) : Double.POSITIVE_INFINITY;
    DoubleArrayList gains = new DoubleArrayList();
    while (basket.hasRoom()) {
      search.notes().progress((double) basket.size() / goal.room());
      int best = findBest();
      if (hasRunDry(best, gains)) {
        screen();
        best = findBest();
      }
      if (best == Worlds.NOBODY || (gain[best] == 0 && !goal.fill())) {
        break;
      }
      gains.add(gain[best]);
      take(best);
      if (basket.hasRoom() && isScreeningDue()) {
        screen();
      }
    }
    // Each world's share of the audience is a term in [0, 1].
    double unit = (double) Math.max(1, goal.audience().cardinality()) / effort.worlds();
    double upper = search.spread().traits().random() ? unit * Bounds.above(most / unit) : most;
    return new Choice(
        new Picks(basket.people(), gains.toDoubleArray()),
        Command.Estimator.SIMULATION,
        0,
        () -> upper);
  }

  /** Whether the queue has nobody like the last pick, while others were never tried. */
  private boolean hasRunDry(int best, DoubleArrayList gains) {
    return !screenedAll
        && screenedAt < basket.size()
        && (best == Worlds.NOBODY || gain[best] < gains.topDouble() / STEEP_FALL);
  }

  private boolean isScreeningDue() {
    int picks = basket.size();
    boolean powerOfFour =
        Integer.bitCount(picks) == 1 && Integer.numberOfTrailingZeros(picks) % 2 == 0;
    boolean gainsCanRise = !search.spread().traits().submodular();
    long allowance =
        2 * effort.screeningWork() / (goal.isPriced() ? picks + 16 : goal.room()) * picks;
    return queue.isEmpty()
        || (powerOfFour && (gainsCanRise || !screenedAll))
        || (gainsCanRise && screeningWork < allowance);
  }

  /** Fills the queue anew, most followed first, for as long as the work allows. */
  private void screen() {
    int[] followers = search.spread().followers();
    int[] people =
        Top.of(
            goal.eligible(),
            goal.eligible().cardinality(),
            p -> basket.admits(p) ? followers[p] / price.applyAsDouble(p) : -1);
    queue.clear();
    long start = worlds.work();
    int done = 0;
    while (done < people.length && worlds.work() - start < effort.screeningWork()) {
      int[] batch =
          Arrays.copyOfRange(people, done, Math.min(people.length, done + done / 4 + FIRST_BATCH));
      Worlds.Gains found = worlds.gains(batch, effort.screeningWorlds(), Worlds.NOBODY);
      base = found.base();
      boolean exact = effort.screensExactly();
      for (int i = 0; i < batch.length; i++) {
        gain[batch[i]] = found.now()[i] * (exact ? 1 : BENEFIT_OF_DOUBT);
        exactAt[batch[i]] = exact ? basket.size() + 1 : 0;
        queue.enqueue(batch[i]);
      }
      done += batch.length;
    }
    screenedAll = done == people.length && done > 0;
    screenedAt = basket.size();
    screeningWork += worlds.work() - start;
  }

  /** Tries the top of the queue until an exact gain leads it, or this pick's work is spent. */
  private int findBest() {
    long limit = worlds.work() + 4 * effort.screeningWork() / Math.min(goal.room(), 64);
    int leader = Worlds.NOBODY;
    lookAheads.clear();
    for (int size = FIRST_BATCH; ; size = Math.min(4 * size, 1024)) {
      int[] batch = nextBatch(size);
      if (batch.length == 0) {
        return queue.isEmpty() ? Worlds.NOBODY : queue.firstInt();
      }
      Worlds.Gains found = worlds.gains(batch, effort.worlds(), leader);
      lookAheads.add(new LookAhead(leader, batch, found.later()));
      for (int i = 0; i < batch.length; i++) {
        gain[batch[i]] = found.now()[i];
        exactAt[batch[i]] = basket.size() + 1;
        queue.enqueue(batch[i]);
        leader = leader == Worlds.NOBODY || compare(batch[i], leader) < 0 ? batch[i] : leader;
      }
      if (worlds.work() > limit) {
        return leader;
      }
    }
  }

  /** Removes up to {@code size} people who lead the queue with a gain that is out of date. */
  private int[] nextBatch(int size) {
    IntArrayList batch = new IntArrayList();
    while (batch.size() < size && !queue.isEmpty()) {
      int person = queue.firstInt();
      if (basket.admits(person)) {
        if (exactAt[person] == basket.size() + 1) {
          break;
        }
        batch.add(person);
      }
      queue.dequeueInt();
    }
    return batch.toIntArray();
  }

  private void take(int best) {
    basket.offer(best);
    worlds.seed(best);
    if (lookAheads.stream().noneMatch(known -> known.leader == best)) {
      return;
    }
    // The queue cannot have keys changed under it, so those that may change are taken out.
    double least = Double.POSITIVE_INFINITY;
    for (LookAhead known : lookAheads) {
      least = Math.min(least, Arrays.stream(known.people).mapToDouble(this::key).min().orElse(0));
    }
    IntArrayList lifted = new IntArrayList();
    while (!queue.isEmpty() && key(queue.firstInt()) >= least) {
      lifted.add(queue.dequeueInt());
    }
    for (LookAhead known : lookAheads) {
      for (int i = 0; known.leader == best && i < known.people.length; i++) {
        gain[known.people[i]] = known.gains[i];
        exactAt[known.people[i]] = basket.size() + 1;
      }
    }
    lifted.forEach(queue::enqueue);
  }

  private double key(int person) {
    return gain[person] / price.applyAsDouble(person);
  }

  /** Among equal gains the most followed come first, which leads into a layer's tipping points. */
  private int compare(int a, int b) {
    int[] followers = search.spread().followers();
    int order = Double.compare(key(b), key(a));
    return order != 0 ? order : followers[a] != followers[b] ? followers[b] - followers[a] : a - b;
  }
}
