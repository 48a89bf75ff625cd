package io.seedplex.backtest;

import io.seedplex.backtest.BacktestReport.Measure;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.People;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.Direction;
import io.seedplex.seeding.job.JobGraph;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The scoring of seeds by the people who interacted with them after the split, in the direction of
 * influence. The split is the time at which the backtest cuts the data. People who first appear
 * after the split count too. The error of a {@link Score} is estimated by leaving out groups of
 * seeds, so a win that rests on one or two lucky seeds is reported as unclear.
 */
final class InteractionScorer implements Scorer {
  private static final long NEVER = Long.MAX_VALUE;

  private final History history;
  private final long split;
  private final JobGraph past;
  private final People everybody;
  private final BitSet audience;

  /**
   * The time of each interaction after the seeds were chosen, in ascending order. One that carries
   * influence both ways is listed twice.
   */
  private final LongArrayList times = new LongArrayList();

  /**
   * For each interaction in {@link #times}, the person who influences in the high 32 bits, and the
   * one who is influenced in the low 32.
   */
  private final LongArrayList ends = new LongArrayList();

  /**
   * {@code whole} has the accounts from both before and after the time {@code split}, and {@code
   * audience} numbers people as {@code whole} does.
   */
  InteractionScorer(History history, long split, JobGraph past, JobGraph whole, BitSet audience) {
    this.history = history;
    this.split = split;
    this.past = past;
    this.audience = audience;
    everybody = whole.people();
    for (int layer = 0; layer < whole.layers().size(); layer++) {
      Direction direction = whole.definition(layer).direction();
      int[] personOf = peopleOfIds(whole, layer);
      rows(whole, layer)
          .forEach(
              (op, source, target, weight, time) -> {
                if (!History.isPast(time, split)) {
                  addArcs(personOf[source], personOf[target], direction, time);
                }
              });
    }
    LongArrays.radixSort(times.elements(), ends.elements(), 0, times.size());
  }

  private void addArcs(int source, int target, Direction direction, long time) {
    if (direction != Direction.REVERSE) {
      times.add(time);
      ends.add(((long) source << 32) | target);
    }
    if (direction != Direction.FORWARD) {
      times.add(time);
      ends.add(((long) target << 32) | source);
    }
  }

  /**
   * Counts each person's interactions before the time {@link #split}. The source in a graph file's
   * row is taken to be the one who acted, whatever the layer's direction.
   */
  @Override
  public int[] activity() {
    int[] counts = new int[past.people().count()];
    for (int layer = 0; layer < past.layers().size(); layer++) {
      int[] personOf = peopleOfIds(past, layer);
      rows(past, layer)
          .forEach(
              (op, source, target, weight, time) -> {
                if (History.isPast(time, split) && personOf[source] != People.NOBODY) {
                  counts[personOf[source]]++;
                }
              });
    }
    return counts;
  }

  @Override
  public List<Map<Measure, Score>> score(List<int[]> lists) {
    return lists.stream().map(list -> score(list, groups(list, lists.get(0)))).toList();
  }

  private Map<Measure, Score> score(int[] list, int[] groups) {
    int[] seeds =
        past.people().idsOf(list).stream().mapToInt(ids -> everybody.find(ids.get(0))).toArray();
    return Map.of(
        Measure.DIRECT,
        Score.ofCount(without -> countReached(seeds, groups, without, /* chains= */ false)),
        Measure.THROUGH_CHAINS,
        Score.ofCount(without -> countReached(seeds, groups, without, /* chains= */ true)));
  }

  /**
   * Divides a list's seeds into the groups that {@link Score} leaves out in turn to estimate its
   * error, and returns each seed's group. The groups have about equal sizes. Somebody who is also
   * in {@code chosen} gets the same group in both lists, so that their luck cancels out of the
   * difference between the lists.
   */
  private static int[] groups(int[] list, int[] chosen) {
    Int2IntMap ofChosen = new Int2IntOpenHashMap();
    IntStream.range(0, chosen.length)
        .forEach(rank -> ofChosen.put(chosen[rank], rank % Score.GROUPS));
    int[] groups =
        Arrays.stream(list).map(seed -> ofChosen.getOrDefault(seed, Score.NO_GROUP)).toArray();
    int[] sizes = new int[Score.GROUPS];
    Arrays.stream(groups).filter(group -> group != Score.NO_GROUP).forEach(group -> sizes[group]++);
    for (int rank = 0; rank < list.length; rank++) {
      if (groups[rank] == Score.NO_GROUP) {
        groups[rank] =
            IntStream.range(0, Score.GROUPS)
                .boxed()
                .min(Comparator.comparingInt(group -> sizes[group]))
                .orElseThrow();
        sizes[groups[rank]]++;
      }
    }
    return groups;
  }

  /**
   * Counts the people of the audience, other than seeds, who interacted with a seed that is not in
   * the group {@code without}. With {@code chains}, somebody who is reached can reach others in
   * turn, through strictly later interactions.
   */
  private int countReached(int[] seeds, int[] groups, int without, boolean chains) {
    long[] passesOnAfter = new long[everybody.count()];
    Arrays.fill(passesOnAfter, NEVER);
    IntStream.range(0, seeds.length)
        .filter(rank -> groups[rank] != without)
        .forEach(rank -> passesOnAfter[seeds[rank]] = Long.MIN_VALUE);
    BitSet reached = new BitSet();
    for (int arc = 0; arc < times.size(); arc++) {
      long time = times.getLong(arc);
      if (passesOnAfter[(int) (ends.getLong(arc) >>> 32)] < time) {
        int target = (int) ends.getLong(arc);
        reached.set(target);
        passesOnAfter[target] = Math.min(passesOnAfter[target], chains ? time : NEVER);
      }
    }
    Arrays.stream(seeds).forEach(reached::clear);
    reached.and(audience);
    return reached.cardinality();
  }

  private EdgeChanges rows(JobGraph graph, int layer) {
    return history.rowsOf(graph.definition(layer).layer());
  }

  /**
   * Returns the person for each id that a layer's graph file mentions, or {@link People#NOBODY} for
   * an id that is not an account in {@code graph}.
   */
  private int[] peopleOfIds(JobGraph graph, int layer) {
    EdgeChanges rows = rows(graph, layer);
    SortedIds accounts = graph.layers().get(layer).accounts();
    int[] personOf = graph.accountIndex().personOf(layer);
    return IntStream.range(0, rows.ids())
        .map(id -> accounts.indexOf(rows.id(id)))
        .map(account -> account < 0 ? People.NOBODY : personOf[account])
        .toArray();
  }
}
