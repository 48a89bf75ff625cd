package io.seedplex.seeding.result;

import io.seedplex.graph.People;
import io.seedplex.model.Result;
import io.seedplex.seeding.job.Problem;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;

/** A campaign's previous seeds, as people of the present graph. */
public record PreviousSeeds(Problem.Previous previous, People people) {
  /** Those who are still there, in their old order. */
  public int[] survivors() {
    return previous.seeds().stream()
        .flatMapToInt(seed -> personOf(seed).limit(1))
        .distinct()
        .toArray();
  }

  /** Nothing counts as added to a campaign that had no result. */
  public Result.Changes changes(List<Result.Seed> seeds) {
    boolean first = previous.seeds().isEmpty() && previous.erased() == 0;
    return new Result.Changes(
        first ? List.of() : missing(seeds, previous.seeds()),
        missing(previous.seeds(), seeds),
        previous.erased());
  }

  private List<Result.Seed> missing(List<Result.Seed> seeds, List<Result.Seed> from) {
    IntSet there = new IntOpenHashSet(from.stream().flatMapToInt(this::personOf).toArray());
    return seeds.stream().filter(seed -> personOf(seed).noneMatch(there::contains)).toList();
  }

  /** More than one person where the seed's ids have been unlinked since. */
  private IntStream personOf(Result.Seed seed) {
    return seed.accounts().stream().mapToInt(people::find).filter(p -> p != People.NOBODY);
  }
}
