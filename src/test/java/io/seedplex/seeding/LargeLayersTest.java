package io.seedplex.seeding;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Result;
import io.seedplex.model.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers of many blocks, whose arcs are compiled and regrouped piece by piece. */
class LargeLayersTest {
  private static final int ACCOUNTS = 12_000;
  private static final String FOUR_SEEDS =
      "'simulations':50,'include':{'accounts':[{'layer':'x','id':'0'},{'layer':'x','id':'1'},"
          + "{'layer':'x','id':'5'},{'layer':'x','id':'99'}]}";

  @ParameterizedTest
  @ValueSource(strings = {"IC", "LT", "threshold"})
  void aDirectionGivesTheCascadesOfEdgesThatAreStoredThatWay(String model) {
    List<String> along = new ArrayList<>();
    List<String> against = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < 2 * ACCOUNTS; i++) {
      int source = random.nextInt(1 + random.nextInt(1 + random.nextInt(ACCOUNTS)));
      int target = i % ACCOUNTS;
      along.add(source + " " + target);
      against.add(target + " " + source);
    }
    along.addAll(against.subList(0, 100));
    against.addAll(along.subList(0, 100));
    List<String> both = Stream.concat(along.stream(), against.stream()).toList();

    assertThat(gains(model, Direction.REVERSE, against, 5))
        .isEqualTo(gains(model, Direction.FORWARD, along, 1));
    assertThat(gains(model, Direction.BOTH, along, 5))
        .isEqualTo(gains(model, Direction.FORWARD, both, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"IC", "LT", "threshold"})
  void aChainThroughTwoLayersReachesEveryBlock(String model) {
    Draft draft = new Draft();
    for (int layer = 0; layer < 2; layer++) {
      draft.layer(
          layer == 0 ? "x" : "y",
          model,
          IntStream.iterate(layer, i -> i < ACCOUNTS, i -> i + 2)
              .mapToObj(i -> i + " " + (i + 1))
              .toArray(String[]::new));
    }

    assertThat(draft.evaluate(FOUR_SEEDS, Draft.FITS, Draft.workspace()).reach().expected())
        .isEqualTo(ACCOUNTS + 1);
  }

  /** Sets end at that seed, and meet any other member of the cascade hundreds of steps later. */
  @Test
  void aHugeCascadeIsSeededAtItsHub() {
    Random random = new Random(1);
    String edges =
        IntStream.range(0, 30_000)
            .mapToObj(
                i ->
                    (i < 900 ? "hub" : "" + random.nextInt(1000))
                        + " "
                        + (i < 900 ? i : random.nextInt(1000)))
            .collect(Collectors.joining(", "));
    String back =
        IntStream.range(0, 100).mapToObj(i -> i + " hub").collect(Collectors.joining(", "));
    Draft draft =
        new Draft().layer(Draft.definition("x", "IC", Weights.tries(0.15)), edges + ", " + back);

    for (int randomSeed = 0; randomSeed < 3; randomSeed++) {
      assertThat(Draft.ids(draft.solve("'seedCount':8,'randomSeed':" + randomSeed).seeds()))
          .startsWith("hub");
    }
  }

  private static List<Double> gains(
      String model, Direction direction, List<String> edges, int threads) {
    LayerDefinition definition =
        Draft.definition("x", model, Weights.SHARE)
            .with(new LayerSettings(null, direction, null, null, null, null, null, null));
    ForkJoinPool pool = new ForkJoinPool(threads);
    Result result =
        new Draft()
            .layer(definition, String.join(", ", edges))
            .evaluate(FOUR_SEEDS, Draft.FITS, new Workspace(pool, 1L << 30, Progress.NONE));
    pool.shutdown();
    assertThat(result.reach().expected()).isGreaterThan(20);
    return result.seeds().stream().map(Result.Seed::gain).toList();
  }
}
