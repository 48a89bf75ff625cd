package io.seedplex.seeding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.seedplex.CommandOptions;
import io.seedplex.Seedplex;
import io.seedplex.SelectorOptions;
import io.seedplex.SharedData;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.model.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The fields with which a campaign is planned, on graphs too large or too plain for brute force.
 */
class PlanningTest {
  private final TestMultiplex stars =
      new TestMultiplex()
          .layer(
              TestMultiplex.definition("chat", "IC", Weights.GIVEN),
              TestMultiplex.star("ann", 5) + ", " + TestMultiplex.star("bob", 3))
          .layer(TestMultiplex.definition("mail", "IC", Weights.GIVEN), "ann cem, dee ann");

  @Test
  void aSeedHasItsFollowersInEachLayer() {
    Result result =
        stars.solve("'seedCount':2,'include':{'accounts':[{'layer':'chat','id':'ann'}]}");
    assertThat(result.seeds())
        .extracting(Result.Seed::followers)
        .containsExactly(Map.of("chat", 5, "mail", 1), Map.of("chat", 3));
    assertThat(result.seeds()).extracting(Result.Seed::alone).containsExactly(7.0, 4.0);
  }

  @Test
  void everyUnknownIdIsNamedAndAnUnknownLayerIsToldApart() {
    assertThatThrownBy(
            () ->
                stars.solve(
                    "'include':{'accounts':[{'layer':'chat','id':'eve'},{'layer':'chta','id':'ann'}]}"))
        .hasMessageContaining(
            "\"eve\" in \"chat\", \"ann\" in \"chta\" (there is no such layer), who have no edge");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'exclude':{'campaigns':['spring']} | which has no result",
        "'include':{'layers':['mail']},'converted':{'accounts':[{'layer':'chat','id':'ann'}]} | both included and converted",
        "'converted':{'not':{}} | nobody is left to reach",
        "'targetReach':'120%' | targetReach must be",
        "'targetReach':0 | targetReach must be"
      })
  void aContradictionFailsTheJobAndIsNamed(String fields, String message) {
    assertThatThrownBy(() -> stars.solve(fields))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBudgetWithNoPricesWarns() {
    assertThat(stars.solve("'maxCost':2").warnings())
        .singleElement()
        .asString()
        .contains("nobody has a cost");
  }

  @Test
  void aTargetOutOfReachGivesTheBestWithinTheLimits() {
    Result result = stars.solve("'targetReach':'100%','seedCount':1");
    assertThat(TestMultiplex.ids(result.seeds())).containsExactly("dee");
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("12.0 people, and cannot be met");
    assertThat(stars.solve("'targetReach':'100%'").seeds()).hasSize(2);
  }

  @Test
  void aPickThatAddsNothingDoesNotEndTheSearchForATarget() {
    String manyStars =
        IntStream.range(0, 30)
            .mapToObj(i -> TestMultiplex.star("hub" + i + "-", 2))
            .collect(Collectors.joining(", "));
    Result result =
        new TestMultiplex()
            .layer(
                TestMultiplex.definition("chat", "IC", Weights.GIVEN),
                "ann bob, " + TestMultiplex.star("ann", 9) + ", " + manyStars)
            .layer(
                TestMultiplex.definition("mail", "IC", Weights.GIVEN), TestMultiplex.star("bob", 5))
            .solve("'targetReach':'100%','algorithm':'ksn','crossLayer':'none'");
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("cannot be met"));
    assertThat(result.seeds()).hasSize(31);
  }

  @Test
  void aCommandReadsBackAsItWasGivenEvenWhereAListIsEmpty() {
    Command command =
        TestMultiplex.command(
            "'targetReach':5000,'candidates':{'accounts':[],'not':{'tags':['x']}}");
    assertThat(new String(Json.write(command), UTF_8))
        .contains("\"targetReach\":5000")
        .doesNotContain("seedCount");
    assertThat(Json.read(Json.write(command), Command.class)).isEqualTo(command);
    assertThat(CommandParser.parse(Json.write(command)).candidates().startsFromEverybody())
        .isFalse();
  }

  /** Strong arcs make large cascades, for which reverse-reachable sets are the quicker samples. */
  @ParameterizedTest
  @CsvSource({
    "0.05," + TestMultiplex.GATHERED,
    "0.3," + TestMultiplex.GATHERED,
    "0.3," + TestMultiplex.DISTRIBUTED
  })
  void reachAloneAndTheGainsOfAlternatesAgreeWithAnEvaluation(double chance, long isfMaxEdges) {
    TestMultiplex multiplex = TestMultiplex.random(1500, 4, Weights.tries(chance), "IC", "IC");
    Result result =
        multiplex.solve("'seedCount':12,'alternates':3", isfMaxEdges, TestMultiplex.resources());
    assertThat(result.alternates()).hasSize(3);
    for (Result.Seed seed : List.of(result.seeds().get(1), result.alternates().get(0))) {
      assertThat(seed.alone()).isCloseTo(lastGain(multiplex, List.of(seed)), withinPercentage(20));
    }
    List<Result.Seed> withAlternate = new ArrayList<>(result.seeds());
    withAlternate.add(result.alternates().get(0));
    assertThat(result.alternates().get(0).gain())
        .isCloseTo(lastGain(multiplex, withAlternate), withinPercentage(15));
  }

  @Test
  void onSanremoATargetTakesHardlyMoreSeedsThanThePrefixOfALargeSolve() {
    Seedplex sanremo = Seedplex.read(SharedData.path("data/sanremo"));
    Result large = sanremo.solve(new CommandOptions().seedCount(120));
    SelectorOptions all = new SelectorOptions();
    large.seeds().forEach(seed -> all.account(seed.accounts().get(0)));
    List<Result.Seed> gains =
        sanremo.evaluate(new CommandOptions().include(all).simulations(400)).seeds();
    int prefix = 0;
    for (double reach = 0; reach < 28_000; prefix++) {
      reach += gains.get(prefix).gain();
    }
    Result result = sanremo.solve(CommandOptions.fromJson("{\"targetReach\":28000}"));
    assertThat(result.seeds().size()).isLessThanOrEqualTo(prefix + 1);
    assertThat(result.reach().expected()).isGreaterThan(0.99 * 28_000);
  }

  private static double lastGain(TestMultiplex multiplex, List<Result.Seed> seeds) {
    String accounts =
        new String(Json.write(seeds.stream().map(seed -> seed.accounts().get(0)).toList()), UTF_8);
    Result result =
        multiplex.evaluate(
            "'simulations':1500,'include':{'accounts':" + accounts + "}",
            TestMultiplex.GATHERED,
            TestMultiplex.resources());
    return result.seeds().get(seeds.size() - 1).gain();
  }
}
