package io.seedplex.seeding;

import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** A writer of random selectors, with any of their fields, that match exactly the wanted people. */
final class RandomSelectors {
  final Map<String, List<Result.Seed>> campaigns = new HashMap<>();
  private final BruteForceMultiplex tiny;
  private final Random random;
  private int names;

  RandomSelectors(BruteForceMultiplex tiny, Random random) {
    this.tiny = tiny;
    this.random = random;
  }

  static List<Result.Seed> seeds(int people) {
    return Arrays.stream(BruteForceMultiplex.members(people))
        .mapToObj(person -> new Result.Seed(1, 1, List.of(BruteForceMultiplex.account(person))))
        .toList();
  }

  /** Gives the field one time in three, and returns the people that it then matches. */
  int maybe(String field, int people, int otherwise, StringBuilder fields) {
    boolean given = random.nextInt(3) == 0;
    fields.append(given ? ",'" + field + "':" + matching(people, 2) : "");
    return given ? people : otherwise;
  }

  private String matching(int people, int depth) {
    int all = tiny.everyone();
    int others = all & ~people & random.nextInt();
    return switch (random.nextInt(depth == 0 ? 1 : 5)) {
      case 1 -> "{'not':" + matching(all & ~people, depth - 1) + "}";
      case 2 -> "{" + list(people | others) + ",'not':" + matching(others, depth - 1) + "}";
      case 3 ->
          "{'all':["
              + matching(people | others, depth - 1)
              + ","
              + matching(all & ~others, depth - 1)
              + "]}";
      case 4 -> {
        int part = people & random.nextInt();
        yield "{" + list(part) + ",'all':[" + matching(people & ~part, depth - 1) + "]}";
      }
      default -> "{" + list(people) + "}";
    };
  }

  private String list(int people) {
    String name = "name" + names++;
    switch (random.nextInt(3)) {
      case 0 -> {
        // The person's second id is linked to the first, and may have no edge.
        Arrays.stream(BruteForceMultiplex.members(people))
            .forEach(person -> tiny.multiplex.adopt(new AccountId("n0", person + "b"), name));
        return "'items':['" + name + "']";
      }
      case 1 -> {
        campaigns.put(name, seeds(people));
        return "'campaigns':['" + name + "']";
      }
      default -> {
        return Arrays.stream(BruteForceMultiplex.members(people))
            .mapToObj(person -> "{'layer':'n0','id':'" + person + "'}")
            .collect(Collectors.joining(",", "'accounts':[", "]"));
      }
    }
  }
}
