package io.seedplex.seeding.result;

import io.seedplex.graph.People;
import io.seedplex.model.Result;
import io.seedplex.seeding.job.Problem;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;

/** A campaign's previous seeds, matched with the people of the current graph. */
public record PreviousSeeds(Problem.Previous previous, People people) {
  /** Returns the previous seeds who are still in the graph, each once, in their old order. */
  public int[] survivors() {
    IntStream found = previous.seeds().stream().flatMapToInt(seed -> peopleOf(seed).limit(1));
    return found.distinct().toArray();
  }

  /**
   * Compares new seeds with the previous ones. In a campaign's first result, none counts as added.
   */
  public Result.Changes changes(List<Result.Seed> seeds) {
    boolean first = previous.seeds().isEmpty() && previous.erased() == 0;
    List<Result.Seed> added = first ? List.of() : missing(seeds, previous.seeds());
    return new Result.Changes(added, missing(previous.seeds(), seeds), previous.erased());
  }

  private List<Result.Seed> missing(List<Result.Seed> seeds, List<Result.Seed> from) {
    IntSet there = new IntOpenHashSet(from.stream().flatMapToInt(this::peopleOf).toArray());
    return seeds.stream()
        .filter(seed -> peopleOf(seed).noneMatch(there::contains))
        .map(seed -> new Result.Seed(seed.rank(), seed.gain(), seed.accounts()))
        .toList();
  }

  /** Returns the people who now have a seed's ids. There are several if the ids were unlinked. */
  private IntStream peopleOf(Result.Seed seed) {
    return seed.accounts().stream().mapToInt(people::find).filter(p -> p != People.NOBODY);
  }
}
