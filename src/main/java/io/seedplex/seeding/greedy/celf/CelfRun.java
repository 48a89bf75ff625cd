package io.seedplex.seeding.greedy.celf;

import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.diffusion.sampling.MarginalGainSimulator;
import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.constraints.TopK;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.reach.TailBounds;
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

  private final SolverInput input;
  private final Constraints constraints;
  private final IntToDoubleFunction price;
  private final MarginalGainSimulator worlds;
  private final CelfBudget budget;
  private final SeedSetBuilder selected;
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

  CelfRun(SolverInput input, CompiledMultiplex multiplex, IntToDoubleFunction price) {
    this.input = input;
    this.price = price;
    constraints = input.constraints();
    // The bound needs worlds that had no say in their own number.
    budget =
        CelfBudget.of(
            input,
            new MarginalGainSimulator(multiplex, request(input, "pilot"), CelfBudget.PILOT, 0));
    worlds =
        new MarginalGainSimulator(
            multiplex, request(input, "worlds"), budget.worlds(), input.memoryBytes());
    selected = new SeedSetBuilder(constraints);
    gain = new double[input.sampler().people()];
    exactAt = new int[gain.length];
    queue = new IntHeapPriorityQueue(this::compare);
  }

  private static CascadeRequest request(SolverInput input, String name) {
    Constraints constraints = input.constraints();
    return new CascadeRequest(
        KeyedRandom.key(input.key(), name),
        constraints.included(),
        constraints.audience(),
        constraints.hops(),
        CascadeRequest.Breakdown.TOTAL);
  }

  Solution choose() {
    screen();
    boolean bounded = screenedAll && budget.screensExactly();
    double most =
        bounded
            ? base + constraints.maxGain(p -> gain[p], input.workers())
            : Double.POSITIVE_INFINITY;
    DoubleArrayList gains = new DoubleArrayList();
    while (selected.hasRoom()) {
      input.listener().progress((double) selected.size() / constraints.maxPicks());
      int best = findBest();
      if (hasRunDry(best, gains)) {
        screen();
        best = findBest();
      }
      if (best == MarginalGainSimulator.NOBODY || (gain[best] == 0 && !constraints.fillAll())) {
        break;
      }
      gains.add(gain[best]);
      take(best);
      if (selected.hasRoom() && isScreeningDue()) {
        screen();
      }
    }
    // Each world's share of the audience is a term in [0, 1].
    double unit = (double) Math.max(1, constraints.audience().cardinality()) / budget.worlds();
    double upper = input.sampler().traits().random() ? unit * TailBounds.upper(most / unit) : most;
    return new Solution(
        new RankedSeeds(selected.people(), gains.toDoubleArray()),
        Command.Estimator.SIMULATION,
        0,
        () -> upper);
  }

  /** Whether the queue has nobody like the last pick, while others were never tried. */
  private boolean hasRunDry(int best, DoubleArrayList gains) {
    return !screenedAll
        && screenedAt < selected.size()
        && (best == MarginalGainSimulator.NOBODY || gain[best] < gains.topDouble() / STEEP_FALL);
  }

  private boolean isScreeningDue() {
    int picks = selected.size();
    boolean powerOfFour =
        Integer.bitCount(picks) == 1 && Integer.numberOfTrailingZeros(picks) % 2 == 0;
    boolean gainsCanRise = !input.sampler().traits().submodular();
    long allowance =
        2
            * budget.screeningWork()
            / (constraints.hasBudget() ? picks + 16 : constraints.maxPicks())
            * picks;
    return queue.isEmpty()
        || (powerOfFour && (gainsCanRise || !screenedAll))
        || (gainsCanRise && screeningWork < allowance);
  }

  /** Fills the queue anew, most followed first, for as long as the work allows. */
  private void screen() {
    int[] followers = input.sampler().followers();
    int[] people =
        TopK.of(
            constraints.eligible(),
            constraints.eligible().cardinality(),
            p -> selected.admits(p) ? followers[p] / price.applyAsDouble(p) : -1);
    queue.clear();
    long start = worlds.work();
    int done = 0;
    while (done < people.length && worlds.work() - start < budget.screeningWork()) {
      int[] batch =
          Arrays.copyOfRange(people, done, Math.min(people.length, done + done / 4 + FIRST_BATCH));
      MarginalGainSimulator.Gains found =
          worlds.gains(batch, budget.screeningWorlds(), MarginalGainSimulator.NOBODY);
      base = found.base();
      boolean exact = budget.screensExactly();
      for (int i = 0; i < batch.length; i++) {
        gain[batch[i]] = found.now()[i] * (exact ? 1 : BENEFIT_OF_DOUBT);
        exactAt[batch[i]] = exact ? selected.size() + 1 : 0;
        queue.enqueue(batch[i]);
      }
      done += batch.length;
    }
    screenedAll = done == people.length && done > 0;
    screenedAt = selected.size();
    screeningWork += worlds.work() - start;
  }

  /** Tries the top of the queue until an exact gain leads it, or this pick's work is spent. */
  private int findBest() {
    long limit = worlds.work() + 4 * budget.screeningWork() / Math.min(constraints.maxPicks(), 64);
    int leader = MarginalGainSimulator.NOBODY;
    lookAheads.clear();
    for (int size = FIRST_BATCH; ; size = Math.min(4 * size, 1024)) {
      int[] batch = nextBatch(size);
      if (batch.length == 0) {
        return queue.isEmpty() ? MarginalGainSimulator.NOBODY : queue.firstInt();
      }
      MarginalGainSimulator.Gains found = worlds.gains(batch, budget.worlds(), leader);
      lookAheads.add(new LookAhead(leader, batch, found.later()));
      for (int i = 0; i < batch.length; i++) {
        gain[batch[i]] = found.now()[i];
        exactAt[batch[i]] = selected.size() + 1;
        queue.enqueue(batch[i]);
        leader =
            leader == MarginalGainSimulator.NOBODY || compare(batch[i], leader) < 0
                ? batch[i]
                : leader;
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
      if (selected.admits(person)) {
        if (exactAt[person] == selected.size() + 1) {
          break;
        }
        batch.add(person);
      }
      queue.dequeueInt();
    }
    return batch.toIntArray();
  }

  private void take(int best) {
    selected.offer(best);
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
        exactAt[known.people[i]] = selected.size() + 1;
      }
    }
    lifted.forEach(queue::enqueue);
  }

  private double key(int person) {
    return gain[person] / price.applyAsDouble(person);
  }

  /** Among equal gains the most followed come first, which leads into a layer's tipping points. */
  private int compare(int a, int b) {
    int[] followers = input.sampler().followers();
    int order = Double.compare(key(b), key(a));
    return order != 0 ? order : followers[a] != followers[b] ? followers[b] - followers[a] : a - b;
  }
}
