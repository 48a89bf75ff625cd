package io.seedplex.seeding;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.model.Ageing;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Result;
import io.seedplex.model.Weights;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a result says about where its figures come from. */
class HonestResultTest {
  @ParameterizedTest
  @ValueSource(longs = {TestMultiplex.GATHERED, TestMultiplex.DISTRIBUTED})
  void theMostFollowedAreThoseWithTheMostFollowersInTheAudience(long isfMaxEdges) {
    TestMultiplex multiplex =
        new TestMultiplex()
            .layer(
                TestMultiplex.definition("world", "IC", Weights.GIVEN),
                TestMultiplex.star("celebrity", 20))
            .layer(
                TestMultiplex.definition("town", "IC", Weights.GIVEN),
                TestMultiplex.star("mayor", 4));
    Result result =
        multiplex.solve(
            "'seedCount':1,'audience':{'layers':['town']}", isfMaxEdges, TestMultiplex.resources());
    assertThat(result.explanation().mostFollowed()).isEqualTo(5);
  }

  @Test
  void eachLayerSaysWhetherItsStrengthsAreAssumed() {
    Result result =
        new TestMultiplex()
            .layer(TestMultiplex.definition("a", "IC", Weights.SHARE), "x y")
            .layer(TestMultiplex.definition("b", "IC", Weights.tries(0.1)), "x y")
            .layer(TestMultiplex.definition("c", "IC", Weights.GIVEN), "x y")
            .solve("'seedCount':1");
    assertThat(result.layers())
        .extracting(layer -> layer.strengths().word())
        .containsExactly("assumed", "assumed", "given");
  }

  @Test
  void anAsOfBeforeSomeEdgesWarnsThatTheyCount() {
    EdgeChanges edges = new EdgeChanges();
    edges.edge(EdgeOp.SET, "x", "y", 1, 5000);
    edges.edge(EdgeOp.SET, "y", "z", 1, 1000);
    TestMultiplex multiplex =
        new TestMultiplex()
            .layer(
                new Layer(
                    LayerDefinition.defaults("a"),
                    true,
                    edges.applyTo(EdgeTable.EMPTY, Ageing.NONE)));
    assertThat(multiplex.solve("'seedCount':1,'asOf':4999").warnings())
        .singleElement()
        .asString()
        .contains("edges from after asOf");
    assertThat(multiplex.solve("'seedCount':1,'asOf':5000").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1800000000, halfLife, epoch seconds",
    "1800000000, expireAfter, epoch seconds",
    "29000000000000, halfLife, in the future"
  })
  void aWrongTimeIsNamedWhereTimesMatter(long time, String setting, String cause) {
    EdgeChanges edges = new EdgeChanges();
    edges.edge(EdgeOp.SET, "x", "y", 1, time);
    edges.edge(EdgeOp.SET, "y", "z", 1, 1_500_000_000_000L);
    TestMultiplex multiplex =
        new TestMultiplex()
            .layer(
                new Layer(
                    LayerDefinition.defaults("a"),
                    true,
                    edges.applyTo(EdgeTable.EMPTY, Ageing.NONE)));

    assertThat(multiplex.solve("'seedCount':1").warnings()).isEmpty();
    assertThat(
            multiplex
                .solve("'seedCount':1,'overrides':{'a':{'%s':'18000d'}}".formatted(setting))
                .warnings())
        .singleElement()
        .asString()
        .contains(cause, "edges: 1");
  }
}
