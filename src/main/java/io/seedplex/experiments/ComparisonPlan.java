package io.seedplex.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.model.Result;
import io.seedplex.model.Selector;
import io.seedplex.seeding.Engine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison runs.
 *
 * @param shared the fields that every command has
 * @param worlds the cascades on which all seeds are judged
 */
public record ComparisonPlan(
    List<ComparedAlgorithm> contenders, List<Integer> seedCounts, ObjectNode shared, int worlds) {
  public ComparisonPlan {
    contenders = contenders.stream().distinct().sorted().toList();
    seedCounts = seedCounts.stream().distinct().sorted().toList();
    if (contenders.isEmpty() || seedCounts.isEmpty()) {
      throw new InputException("a comparison needs an algorithm and a seed count");
    }
    if (worlds < 2 || worlds > Limits.SIMULATIONS) {
      throw new InputException(
          "worlds must be from 2 to %d, not %d".formatted(Limits.SIMULATIONS, worlds));
    }
    for (int seedCount : seedCounts) {
      Engine.check(contenders.get(0).command(shared, seedCount));
    }
  }

  /** {@code shared} is in JSON. */
  static ComparisonPlan of(
      List<ComparedAlgorithm> contenders, List<Integer> seedCounts, String shared, int worlds) {
    return new ComparisonPlan(
        contenders, seedCounts, (ObjectNode) Json.parse(shared.getBytes(UTF_8)), worlds);
  }

  int mostSeeds() {
    return seedCounts.get(seedCounts.size() - 1);
  }

  /**
   * The command that judges these seeds. Its random seed is not the one that chose them, and is the
   * same for any seeds, so that they all meet the same worlds.
   */
  Command judging(List<Result.Seed> seeds, @Nullable Selector audience) {
    ObjectNode json = shared.deepCopy().retain("hops", "asOf", "overrides");
    json.put("randomSeed", ~shared.path("randomSeed").asLong()).put("simulations", worlds);
    List<AccountId> accounts = seeds.stream().map(seed -> seed.accounts().get(0)).toList();
    // The people join after parsing, whose limit on a command's size is for Kafka's sake.
    ObjectNode command = Json.MAPPER.valueToTree(CommandParser.parse(json));
    command.set("include", Json.MAPPER.valueToTree(new Selector(accounts, null, null)));
    command.set("audience", Json.MAPPER.valueToTree(audience));
    return Json.MAPPER.convertValue(command, Command.class);
  }
}
