package io.seedplex.cli;

import io.seedplex.graph.Adoptions;
import io.seedplex.graph.People;
import java.time.Instant;
import java.util.BitSet;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code inspect} shows of the adoptions. It prints this as JSON too, so the field names are
 * promised.
 *
 * @param count the adoptions, of which each id has at most one for each item
 * @param unmatched those of them whose ids belong to nobody in the graph
 */
record AdoptionCounts(int count, int items, int ids, long unmatched, Instant from, Instant to) {
  /** Returns null if there are no adoptions. */
  static @Nullable AdoptionCounts of(Adoptions adoptions, People people) {
    if (adoptions.size() == 0) {
      return null;
    }
    BitSet unknown = new BitSet();
    IntStream.range(0, adoptions.adopters())
        .filter(adopter -> people.find(adoptions.adopter(adopter)) == People.NOBODY)
        .forEach(unknown::set);
    LongSummaryStatistics times =
        IntStream.range(0, adoptions.size()).mapToLong(adoptions::time).summaryStatistics();
    return new AdoptionCounts(
        adoptions.size(),
        adoptions.items(),
        adoptions.adopters(),
        IntStream.range(0, adoptions.size())
            .map(adoptions.adopterNumbers())
            .filter(unknown::get)
            .count(),
        Instant.ofEpochMilli(times.getMin()),
        Instant.ofEpochMilli(times.getMax()));
  }

  String describe() {
    return "%s of %s by %s, from %s to %s; %s nobody in the graph"
        .formatted(
            TextTable.count(count, "adoption", "adoptions"),
            TextTable.count(items, "item", "items"),
            TextTable.count(ids, "id", "ids"),
            from,
            to,
            TextTable.count(unmatched, "names", "name"));
  }
}
