package io.seedplex.seeding;

import static io.seedplex.seeding.TestMultiplex.ids;
import static io.seedplex.seeding.TestMultiplex.star;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.events.Json;
import io.seedplex.graph.EdgeFixtures;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Result;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks what a command may ask for, and what its result then says. */
class CampaignTest {
  private final TestMultiplex multiplex =
      new TestMultiplex()
          .layer("x", "IC", star("a", 9), star("b", 5), star("c", 2))
          .layer("y", "majority", "p q")
          .link(new AccountId("x", "a"), new AccountId("crm", "17"))
          .set(new AccountId("crm", "17"), null, 4.0, "declined");

  @Test
  void anIdWithoutEdgesCarriesItsTagsAndIsListed() {
    assertThat(ids(multiplex.solve("'seedCount':1,'exclude':{'tags':['declined']}").seeds()))
        .containsExactly("b");
    assertThat(multiplex.solve("'seedCount':1").seeds().get(0).accounts())
        .contains(new AccountId("crm", "17"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'include':{'tags':['declined']},'exclude':{'layers':['crm']} | "a" in "x" is both included and excluded
          'include':{'tags':['declined']},'maxCost':3 | the included people cost 4.0, but maxCost is 3.0
          'include':{'layers':['y']},'seedCount':1 | include matches 2 people, but seedCount is 1
          'include':{'accounts':[{'layer':'x','id':'zed'}]} | include names "zed" in "x"
          'audience':{'tags':['none']} | audience matches nobody in the layers that take part; it names the tag "none"
          'layers':['w'] | layers names "w", which is no layer; there are "x", "y"
          'overrides':{'w':{}} | overrides names "w"
          'estimator':'sketch' | layer "y" (majority) cannot be sampled in reverse
          'layerAlgorithm':'tim' | layerAlgorithm must be one of auto, sketch, imm, celf
          'layerAlgorithm':'imm','estimator':'simulation' | imm works by sketch, but estimator is simulation
          """)
  void aCommandThatCannotRunIsRefusedWithItsCause(String fields, String message) {
    assertThatThrownBy(() -> multiplex.solve(fields))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anEmptyGraphFails() {
    assertThatThrownBy(() -> new TestMultiplex().solve(""))
        .hasMessageContaining("the graph is empty");
  }

  @ParameterizedTest
  @ValueSource(longs = {TestMultiplex.GATHERED, TestMultiplex.DISTRIBUTED})
  void suspiciousLayersAndSelectorsGiveWarnings(long isfMaxEdges) {
    TestMultiplex suspicious =
        new TestMultiplex()
            .layer("heavy", "LT", "a c 3", "b c 0.5")
            .layer(new Layer(LayerDefinition.defaults("bare"), true, EdgeTable.EMPTY))
            .layer(new Layer(LayerDefinition.defaults("stray"), false, EdgeFixtures.table("u v")));

    Result result =
        suspicious.solve("'exclude':{'tags':['typo']}", isfMaxEdges, TestMultiplex.resources());

    assertThat(result.warnings())
        .containsExactlyInAnyOrder(
            "in exclude, nobody matches the tag \"typo\"",
            "layer \"bare\" has no edges",
            "layer \"heavy\" has given weights above 1, which count as 1 (arcs: 1)",
            "layer \"heavy\" has strengths that sum above 1, which were scaled to 1 (accounts: 1)",
            "layer \"stray\" has not been declared, and runs on the defaults",
            "only 5 of the 10 seeds could be chosen");
  }

  @Test
  void stabilityKeepsASeedUnlessThatCostsTooMuch() {
    Result before =
        new TestMultiplex()
            .layer("x", "IC", star("a", 99), star("b", 50), star("c", 40))
            .solve("'seedCount':3");
    TestMultiplex after =
        new TestMultiplex()
            .layer(
                "x",
                "IC",
                star("a", 99),
                star("b", 50),
                star("c", 40),
                star("d", 52),
                star("big", 90));

    Result steady = after.solveAfter(before, "'seedCount':3,'stability':0.02");

    assertThat(ids(after.solveAfter(before, "'seedCount':3").seeds()))
        .containsExactly("a", "big", "d");
    assertThat(ids(steady.seeds())).containsExactly("a", "big", "b");
    assertThat(ids(steady.changes().added())).containsExactly("big");
    assertThat(ids(steady.changes().removed())).containsExactly("c");
  }

  @Test
  void evaluationKeepsTheOrderOfTheList() {
    String list = "'include':{'accounts':[{'layer':'x','id':'a0'},{'layer':'x','id':'a'}]}";

    Result result = multiplex.evaluate(list, TestMultiplex.GATHERED, TestMultiplex.resources());

    assertThat(ids(result.seeds())).containsExactly("a0", "a");
    assertThat(result.seeds()).extracting(Result.Seed::gain).containsExactly(1.0, 9.0);
    assertThat(result.explanation().rounds()).containsExactly(2.0, 8.0);
  }

  @Test
  void allListsAreEvaluatedWithTheSameRandomDraws() {
    TestMultiplex uncertain =
        new TestMultiplex().layer("x", "IC", "a hub", "b hub", "hub u 0.5", "u v 0.5", "hub w 0.3");
    Function<String, Result.Reach> reach =
        id ->
            uncertain
                .evaluate(
                    "'simulations':50,'include':{'accounts':[{'layer':'x','id':'" + id + "'}]}",
                    TestMultiplex.GATHERED,
                    TestMultiplex.resources())
                .reach();

    assertThat(reach.apply("a")).isEqualTo(reach.apply("b"));
  }

  @Test
  void aResultSurvivesJson() {
    Result result = multiplex.solve("'maxCost':6,'algorithm':'ksn'");

    assertThat(Json.read(Json.write(result), Result.class)).isEqualTo(result);
  }
}
