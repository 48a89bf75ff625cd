package io.seedplex.files;

import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A result's seeds as a table, with a row for each account of each seed. {@code reach} is the reach
 * of the seeds up to this rank, and {@code followers} counts the seed's followers in the row's
 * layer. Each figure is only on the first row that it applies to, so that a column adds up to its
 * total.
 */
public final class SeedRows {
  /** Programs read the columns by position, so a new one goes last. */
  public static final List<String> HEADER =
      List.of(
          "rank",
          "layer",
          "id",
          "gain",
          "reach",
          "included",
          "cost",
          "alone",
          "followers",
          "alsoIn");

  private SeedRows() {}

  /** Returns the rows. A cell is a String, an Integer, a Double, a Boolean, or null if empty. */
  public static List<List<@Nullable Object>> of(List<Result.Seed> seeds) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    double reach = 0;
    for (Result.Seed seed : seeds) {
      reach += seed.gain();
      Map<String, Integer> followers =
          new HashMap<>(Objects.requireNonNullElse(seed.followers(), Map.of()));
      boolean first = true;
      for (AccountId account : seed.accounts()) {
        rows.add(
            Arrays.<@Nullable Object>asList(
                seed.rank(),
                account.layer(),
                account.id(),
                first ? seed.gain() : null,
                first ? reach : null,
                first ? seed.included() : null,
                first ? seed.cost() : null,
                first ? seed.alone() : null,
                followers.remove(account.layer()),
                first && seed.alsoIn() != null ? String.join("; ", seed.alsoIn()) : null));
        first = false;
      }
    }
    return rows;
  }
}
