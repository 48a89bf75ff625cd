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
 * What a comparison is to run: each of the algorithms with each of the seed counts.
 *
 * @param shared the command fields that all the jobs have in common
 * @param cascades the number of simulated cascades on which all seeds are evaluated
 */
public record ComparisonPlan(
    List<ComparedAlgorithm> algorithms, List<Integer> seedCounts, ObjectNode shared, int cascades) {
  public ComparisonPlan {
    algorithms = algorithms.stream().distinct().sorted().toList();
    seedCounts = seedCounts.stream().distinct().sorted().toList();
    if (algorithms.isEmpty() || seedCounts.isEmpty()) {
      throw new InputException("a comparison needs an algorithm and a seed count");
    }
    if (cascades < 2 || cascades > Limits.SIMULATIONS) {
      throw new InputException(
          "worlds must be from 2 to %d, not %d".formatted(Limits.SIMULATIONS, cascades));
    }
    for (int seedCount : seedCounts) {
      Engine.check(algorithms.get(0).command(shared, seedCount));
    }
  }

  /** A plan whose {@code shared} fields are given as JSON text. */
  static ComparisonPlan of(
      List<ComparedAlgorithm> algorithms, List<Integer> seedCounts, String shared, int cascades) {
    return new ComparisonPlan(
        algorithms, seedCounts, (ObjectNode) Json.parse(shared.getBytes(UTF_8)), cascades);
  }

  int maxSeedCount() {
    return seedCounts.get(seedCounts.size() - 1);
  }

  /**
   * The command that evaluates these seeds. Its random seed differs from the one that chose them,
   * so the estimate is unbiased. It is the same for all seeds, so they all meet the same cascades.
   */
  Command evaluationCommand(List<Result.Seed> seeds, @Nullable Selector audience) {
    ObjectNode json = shared.deepCopy().retain("hops", "asOf", "overrides");
    json.put("randomSeed", ~shared.path("randomSeed").asLong()).put("simulations", cascades);
    List<AccountId> accounts = seeds.stream().map(seed -> seed.accounts().get(0)).toList();
    // The selectors are added after parsing. The parser limits a command's size for Kafka's sake,
    // and a large audience would exceed that limit.
    ObjectNode command = Json.MAPPER.valueToTree(CommandParser.parse(json));
    command.set("include", Json.MAPPER.valueToTree(Selector.of(accounts)));
    command.set("audience", Json.MAPPER.valueToTree(audience));
    return Json.MAPPER.convertValue(command, Command.class);
  }
}
