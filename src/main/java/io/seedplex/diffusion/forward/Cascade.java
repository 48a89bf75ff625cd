package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.random.LiveArcSampler;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;

/**
 * One forward cascade in one world, which can be extended by more seeds and rolled back. For one
 * thread.
 *
 * <p>It keeps the round in which each person activates. A later seed may bring that round forward,
 * and under a hop limit the person then acts again. The log of changes is both the queue of work
 * and the way back.
 */
public final class Cascade {
  /** The round of a person who is not active. */
  static final int NEVER = Integer.MAX_VALUE;

  /** The {@code hops} of a cascade that runs until it stops. */
  public static final int NO_HOP_LIMIT = Integer.MAX_VALUE - 1;

  public static final int ALL_LAYERS = -1;

  private static final int AHEAD = 32;
  private static final int STEPS_PER_CHECK = 1 << 16;

  private final AccountIndex accountIndex;
  private final WorkerPool workers;
  private final PersonRows outflow;
  private final LiveArcs[] forms;
  private final ThresholdSums thresholdSums;
  private final int[] round;

  /** For each change, the person and their round before it. */
  private final IntArrayList changed = new IntArrayList();

  private final IntArrayList before = new IntArrayList();
  private final IntArrayList after = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private long world;
  private int hops;
  private RoundTracking tracking = RoundTracking.NONE;
  private int delay;
  private int settled;
  private long work;
  private long nextCheck;

  /** Written so that the loads of {@link #fetchAhead} are not optimized away. */
  @SuppressWarnings("unused")
  private int fetched;

  /** What the number that is kept for each active person means. */
  public enum RoundTracking {
    /** Nothing: it is always 0, which is the fastest. Only without a hop limit. */
    NONE,
    /** The round in which they activate. */
    ROUNDS,
    /** The least number that a seed who reaches them was given. Only without a hop limit. */
    SEED_RANK;

    /** The cheapest that keeps to {@code hops}. */
    public static RoundTracking of(int hops) {
      return hops == NO_HOP_LIMIT ? NONE : ROUNDS;
    }
  }

  /** A settled cascade, put aside. */
  public record State(int[] people, int[] rounds, ThresholdSums.State pressure) {
    public long bytes() {
      return 128 + 8L * people.length + 16L * pressure.sums().length;
    }
  }

  public Cascade(
      List<LayerArcs> layers, AccountIndex accountIndex, WorkerPool workers, PersonRows outflow) {
    this.outflow = outflow;
    forms = layers.stream().map(LayerArcs::live).toArray(LiveArcs[]::new);
    this.accountIndex = accountIndex;
    this.workers = workers;
    thresholdSums = new ThresholdSums(layers, accountIndex);
    round = new int[accountIndex.people()];
    Arrays.fill(round, NEVER);
  }

  /** Starts again with nobody active. */
  public void start(long world, int hops, RoundTracking tracking) {
    rollBack(0);
    workers.checkCancelled();
    this.world = world;
    this.hops = hops;
    this.tracking = tracking;
    delay = tracking == RoundTracking.ROUNDS ? 1 : 0;
  }

  /**
   * Makes {@code person} active by round {@code at}. Call {@link #propagate} for the consequences.
   */
  public void activate(int person, int at) {
    if (at < round[person]) {
      changed.add(person);
      before.add(round[person]);
      after.add(at);
      round[person] = at;
    }
  }

  /** Runs on until nothing more happens, in one layer or in {@link #ALL_LAYERS}. */
  public void propagate(int onlyLayer) {
    for (int fetchedTo = settled; settled < changed.size(); settled++) {
      if (settled >= fetchedTo && changed.size() - settled >= AHEAD / 4) {
        fetchedTo = fetchAhead();
      }
      int person = changed.getInt(settled);
      int at = after.getInt(settled);
      boolean firstAct = before.getInt(settled) >= hops;
      if (at < hops && (firstAct || at == round[person])) {
        act(person, onlyLayer, at + delay, firstAct);
      }
      if (work >= nextCheck) {
        nextCheck = work + STEPS_PER_CHECK;
        workers.checkCancelled();
      }
    }
  }

  /** How many changes there have been. */
  public int changes() {
    return changed.size();
  }

  public int person(int change) {
    return changed.getInt(change);
  }

  /** Whether this change activated its person, and did not just bring their round forward. */
  public boolean isActivation(int change) {
    return before.getInt(change) == NEVER;
  }

  /** Whether no later change has overtaken this one. */
  public boolean isLatest(int change) {
    return after.getInt(change) == round[person(change)];
  }

  public int round(int person) {
    return round[person];
  }

  /** How many of {@code audience} were activated from change {@code from} on. */
  public int reachedSince(int from, PersonSet audience) {
    int reached = 0;
    for (int change = from; change < changed.size(); change++) {
      reached += isActivation(change) && audience.has(person(change)) ? 1 : 0;
    }
    return reached;
  }

  /** Steps taken so far: a measure of time that is the same on every machine. */
  public long work() {
    return work;
  }

  /** The present state of a settled cascade, for {@link #rollBack}. */
  public long mark() {
    return ((long) thresholdSums.mark() << 32) | changed.size();
  }

  public void rollBack(long mark) {
    thresholdSums.rollBack((int) (mark >>> 32));
    settled = (int) mark;
    for (int change = changed.size() - 1; change >= settled; change--) {
      round[changed.getInt(change)] = before.getInt(change);
    }
    changed.size(settled);
    before.size(settled);
    after.size(settled);
  }

  public State save() {
    int[] people = new int[changes()];
    int[] rounds = new int[changes()];
    int size = 0;
    for (int change = 0; change < changes(); change++) {
      if (isActivation(change)) {
        people[size] = person(change);
        rounds[size++] = round[person(change)];
      }
    }
    return new State(
        IntArrays.trim(people, size), IntArrays.trim(rounds, size), thresholdSums.save());
  }

  /** Takes up a saved cascade, straight after a {@link #start} of the same world. */
  public void restore(State saved) {
    changed.addElements(0, saved.people);
    after.addElements(0, saved.rounds);
    before.size(changed.size());
    Arrays.fill(before.elements(), 0, changed.size(), NEVER);
    for (int i = 0; i < saved.people.length; i++) {
      round[saved.people[i]] = saved.rounds[i];
    }
    settled = changed.size();
    thresholdSums.restore(saved.pressure);
  }

  /**
   * Touches the arcs of the next people in the queue, and returns where it stopped. In loops this
   * tight the cache misses overlap, where acting would wait for each in turn.
   */
  private int fetchAhead() {
    int[] people = changed.elements();
    int end = Math.min(changed.size(), settled + AHEAD);
    int sum = 0;
    for (int i = settled; i < end; i++) {
      sum += outflow.touch(people[i]);
    }
    fetched = sum;
    return end;
  }

  private void act(int person, int onlyLayer, int arrival, boolean firstAct) {
    targets.clear();
    int[] row = outflow.of(person);
    for (int at = PersonRows.start(row, person), end = PersonRows.end(row, person); at < end; ) {
      int layer = row[at + OutgoingArcRows.LAYER];
      int from = at + OutgoingArcRows.ARCS;
      int to = row[at + OutgoingArcRows.END];
      if (onlyLayer == ALL_LAYERS || onlyLayer == layer) {
        long key = KeyedRandom.key(world, layer);
        if (forms[layer] == LiveArcs.INDEPENDENT) {
          LiveArcSampler.sample(
              row, from, to, KeyedRandom.start(key, row[at + OutgoingArcRows.ACCOUNT]), targets);
        } else if (forms[layer] == LiveArcs.AT_MOST_ONE) {
          OutgoingArcRows.chosen(row, from, to, key, accountIndex.personOf(layer), targets);
          work += (to - from) / 12;
        } else {
          push(row, from, to, layer, arrival, firstAct);
        }
        work++;
      }
      at = to;
    }
    work += targets.size();
    for (int i = 0; i < targets.size(); i++) {
      activate(targets.getInt(i), arrival);
    }
  }

  private int roundOf(int layer, int account, long key) {
    work += thresholdSums.arcsInto(layer, account);
    return thresholdSums.round(layer, account, key, round, hops, delay);
  }

  private void push(int[] row, int from, int to, int layer, int arrival, boolean firstAct) {
    int[] personOf = accountIndex.personOf(layer);
    long key = KeyedRandom.key(world, layer);
    for (int arc = from; arc < to; arc += 2) {
      int target = row[arc];
      // Rounds only fall, so an account that is active at the earliest round needs no more sums.
      if (round[personOf[target]] <= delay) {
        continue;
      }
      if (firstAct) {
        thresholdSums.add(layer, target, Float.intBitsToFloat(row[arc + 1]));
      }
      if (round[personOf[target]] > arrival && thresholdSums.suffices(layer, target, key)) {
        activate(
            personOf[target], tracking == RoundTracking.NONE ? 0 : roundOf(layer, target, key));
      }
    }
    work += (to - from) / 2;
  }
}
