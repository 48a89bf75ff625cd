package io.seedplex.learning;

import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.People;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The adoptions that one job works on, with each adopter's id resolved to a person. Only a person's
 * first adoption of an item is kept, and adoptions by ids that belong to nobody are only counted.
 *
 * <p>Items are numbered in the order of a hash of their text, so the first few are a random sample
 * that does not depend on the order of arrival. Adoptions are numbered by item, and then by time.
 */
final class AdoptionLog {
  /**
   * The heap for each adoption: in this class's arrays, and in an int array that an {@link
   * Attribution} needs while it is built.
   */
  private static final int BYTES_PER_ADOPTION = 24;

  /** The heap for each person, in the arrays of this class and of an {@link Attribution}. */
  private static final int BYTES_PER_PERSON = 56;

  /**
   * A person with at least this many adoptions is a regular adopter for {@link #shareDeparted}. By
   * chance alone, only about one such person in a hundred has none in the latest fifth of a log.
   */
  private static final int REGULAR = 20;

  private static final int TIMES_SAMPLED = 10_000;
  private static final int ITEMS_PER_TASK = 256;

  /**
   * An item's adoptions are numbered from {@code firstOfItem[item]} up to the next item's first.
   */
  final int[] firstOfItem;

  final int[] item;
  final int[] person;
  final long[] time;

  /** A person's adoptions are in {@link #byPerson} from {@code firstOfPerson[person]} on. */
  final int[] firstOfPerson;

  final int[] byPerson;

  /** How many adoptions were left out because their ids belong to nobody in the graph. */
  final int unmatched;

  private AdoptionLog(int[] firstOfItem, int[] person, long[] time, int people, int unmatched) {
    this.firstOfItem = firstOfItem;
    this.person = person;
    this.time = time;
    this.unmatched = unmatched;
    item = new int[size()];
    for (int each = 0; each < items(); each++) {
      Arrays.fill(item, firstOfItem[each], firstOfItem[each + 1], each);
    }
    firstOfPerson = new int[people + 1];
    for (int adopter : this.person) {
      firstOfPerson[adopter]++;
    }
    for (int each = 0; each < people; each++) {
      firstOfPerson[each + 1] += firstOfPerson[each];
    }
    byPerson = new int[size()];
    for (int adoption = size() - 1; adoption >= 0; adoption--) {
      byPerson[--firstOfPerson[this.person[adoption]]] = adoption;
    }
  }

  /** Reads the adoptions of some {@code items}, and reserves the memory to work on them. */
  static AdoptionLog of(Adoptions adoptions, int[] items, People people, JobResources resources) {
    int count =
        Arrays.stream(items).map(item -> adoptions.first(item + 1) - adoptions.first(item)).sum();
    long bytes = (long) BYTES_PER_ADOPTION * count + (long) BYTES_PER_PERSON * people.count();
    resources.memory().reserve("a log of %d adoptions".formatted(count), bytes);
    int[] order = inOrderOfHash(adoptions, items);
    int[] first = new int[order.length + 1];
    for (int i = 0; i < order.length; i++) {
      first[i + 1] = first[i] + adoptions.first(order[i] + 1) - adoptions.first(order[i]);
    }
    int[] personOf = findPeople(adoptions, items, people, resources.workers());
    IntUnaryOperator adopterOf = adoptions.adopterNumbers();
    int[] persons = new int[count];
    long[] times = new long[count];
    IndexRanges ranges = IndexRanges.of(0, order.length, ITEMS_PER_TASK, resources.workers());
    resources
        .workers()
        .forEach(
            ranges.count(),
            range -> {
              int from = first[ranges.from(range)];
              long[] when = new long[first[ranges.to(range)] - from];
              long[] who = new long[when.length];
              for (int i = ranges.from(range), next = 0; i < ranges.to(range); i++) {
                for (int row = adoptions.first(order[i]);
                    row < adoptions.first(order[i] + 1);
                    row++) {
                  when[next] = adoptions.time(row);
                  who[next++] = personOf[adopterOf.applyAsInt(row)];
                }
                LongArrays.quickSort(when, who, first[i] - from, next);
              }
              for (int i = 0; i < when.length; i++) {
                times[from + i] = when[i];
                persons[from + i] = (int) who[i];
              }
            });
    return keepFirstAdoptions(first, persons, times, people.count());
  }

  /**
   * Builds the log from rows that are grouped by item and sorted by time. It drops, in place, the
   * rows of ids that match nobody, and each person's later rows for the same item.
   */
  private static AdoptionLog keepFirstAdoptions(
      int[] firstRow, int[] persons, long[] times, int people) {
    IntArrayList ends = IntArrayList.of(0);
    int[] lastItem = new int[people];
    int kept = 0;
    int unmatched = 0;
    for (int item = 1; item < firstRow.length; item++) {
      for (int row = firstRow[item - 1]; row < firstRow[item]; row++) {
        if (persons[row] == People.NOBODY) {
          unmatched++;
        } else if (lastItem[persons[row]] != item) {
          lastItem[persons[row]] = item;
          persons[kept] = persons[row];
          times[kept++] = times[row];
        }
      }
      if (kept > ends.topInt()) {
        ends.add(kept);
      }
    }
    return new AdoptionLog(
        ends.toIntArray(),
        IntArrays.trim(persons, kept),
        LongArrays.trim(times, kept),
        people,
        unmatched);
  }

  /** Returns the person of each id that adopted one of the items. */
  private static int[] findPeople(
      Adoptions adoptions, int[] items, People people, WorkerPool workers) {
    IntUnaryOperator adopterOf = adoptions.adopterNumbers();
    BitSet needed = new BitSet();
    for (int item : items) {
      IntStream.range(adoptions.first(item), adoptions.first(item + 1))
          .map(adopterOf)
          .forEach(needed::set);
    }
    int[] personOf = new int[needed.length()];
    IndexRanges ranges = IndexRanges.of(0, personOf.length, 1 << 14, workers);
    workers.forEach(
        ranges.count(),
        range ->
            IntStream.range(ranges.from(range), ranges.to(range))
                .filter(needed::get)
                .forEach(adopter -> personOf[adopter] = people.find(adoptions.adopter(adopter))));
    return personOf;
  }

  private static int[] inOrderOfHash(Adoptions adoptions, int[] items) {
    long[] hashes =
        Arrays.stream(items)
            .mapToLong(item -> Hashing.xxh3_64().hashCharsToLong(adoptions.item(item)))
            .toArray();
    long[] numbers = Arrays.stream(items).asLongStream().toArray();
    LongArrays.radixSort(hashes, numbers);
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  int size() {
    return person.length;
  }

  int items() {
    return firstOfItem.length - 1;
  }

  int people() {
    return firstOfPerson.length - 1;
  }

  /** Returns how many people adopted an item. */
  int adopters(int item) {
    return firstOfItem[item + 1] - firstOfItem[item];
  }

  /** Returns how many items each person adopted, among the items from {@code firstItem} on. */
  int[] activity(int firstItem) {
    int[] activity = new int[people()];
    for (int adoption = firstOfItem[firstItem]; adoption < size(); adoption++) {
      activity[person[adoption]]++;
    }
    return activity;
  }

  /**
   * Returns the share of the regular adopters who made none of the latest fifth of the adoptions,
   * or 0 if there are too few of them to tell.
   */
  double shareDeparted() {
    int step = 1 + size() / TIMES_SAMPLED;
    long[] times =
        IntStream.iterate(0, i -> i < size(), i -> i + step)
            .mapToLong(i -> time[i])
            .sorted()
            .toArray();
    long recent = times[times.length * 4 / 5];
    BitSet active = new BitSet();
    IntStream.range(0, size()).filter(i -> time[i] >= recent).forEach(i -> active.set(person[i]));
    int[] regular =
        IntStream.range(0, people())
            .filter(each -> firstOfPerson[each + 1] - firstOfPerson[each] >= REGULAR)
            .toArray();
    long departed = Arrays.stream(regular).filter(each -> !active.get(each)).count();
    return regular.length < REGULAR ? 0 : (double) departed / regular.length;
  }

  /** Returns the number of a person's adoption of an item. The person must have adopted it. */
  int find(int adopter, int adoptedItem) {
    // Adoptions are numbered by item, so this person's adoption of the item is their first whose
    // number is at least firstOfItem[adoptedItem].
    int found =
        Arrays.binarySearch(
            byPerson, firstOfPerson[adopter], firstOfPerson[adopter + 1], firstOfItem[adoptedItem]);
    return byPerson[found < 0 ? -found - 1 : found];
  }

  /**
   * Returns how readily each item spreads along arcs, as a factor whose mean over the adoptions is
   * 1. It grows with the square root of the item's other adopters, which is about how the
   * followers' rate of adoption grows in real logs.
   */
  float[] appeal() {
    double sum =
        IntStream.range(0, items())
            .mapToDouble(each -> adopters(each) * Math.sqrt(adopters(each) - 0.5))
            .sum();
    float[] appeal = new float[items()];
    for (int each = 0; each < appeal.length; each++) {
      appeal[each] = (float) (Math.sqrt(adopters(each) - 0.5) * size() / sum);
    }
    return appeal;
  }
}
