package io.seedplex.seeding;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks graphs and commands that are built to defeat one of the solver's heuristics. */
class HardCasesTest {
  @Test
  void celfFindsCommunitiesThatItsFirstScreeningDidNotReach() {
    String[] rings =
        Stream.of("a", "b", "c", "d")
            .flatMap(
                ring ->
                    IntStream.range(0, 5000).mapToObj(i -> ring + i + " " + ring + (i + 1) % 5000))
            .toArray(String[]::new);
    TestMultiplex multiplex = new TestMultiplex().layer("x", "threshold", rings);

    assertThat(multiplex.solve("'algorithm':'isf','seedCount':4").reach().expected())
        .isEqualTo(20_000);
    assertThat(multiplex.solve("'algorithm':'isf','maxCost':4").reach().expected())
        .isEqualTo(20_000);
  }

  @Test
  void ksnDividesABudgetThatEachLayerWouldSpendOnItsHub() {
    TestMultiplex multiplex = new TestMultiplex();
    for (String layer : List.of("x", "y", "z")) {
      multiplex.layer(
          layer,
          "IC",
          TestMultiplex.star(layer + "hub", 100),
          TestMultiplex.star(layer + "small", 60));
      multiplex.set(new AccountId(layer, layer + "hub"), null, 10.0);
    }

    Result result = multiplex.solve("'algorithm':'ksn','maxCost':10");
    assertThat(result.reach().expected()).isEqualTo(190);
    assertThat(result.warnings())
        .containsExactly("no cost is set for 10 of the seeds, so each counts as 1");
  }

  @Test
  void ksnPaysForNobodyWhomAnotherLayersSeedReaches() {
    TestMultiplex multiplex =
        new TestMultiplex().layer("x", "IC", "a v, a u").layer("y", "IC", "v w");

    assertThat(TestMultiplex.ids(multiplex.solve("'algorithm':'ksn','maxCost':5").seeds()))
        .containsExactly("a");
  }

  @Test
  void theWorstCaseRatioIsLeftOutWhenAnOverlappingPersonIsExcluded() {
    TestMultiplex multiplex =
        new TestMultiplex()
            .layer("x", "IC", "s v", TestMultiplex.star("t", 5))
            .layer("y", "IC", TestMultiplex.star("v", 1000));
    String ksn = "'algorithm':'ksn','crossLayer':'profits','seedCount':1";

    assertThat(multiplex.solve(ksn).table().worstCaseRatio()).isPositive();
    assertThat(
            multiplex
                .solve(ksn + ",'exclude':{'accounts':[{'layer':'x','id':'v'}]}")
                .table()
                .worstCaseRatio())
        .isNull();
  }

  @Test
  void aLayerWithoutCandidatesIsNotSampledToTheLimit() {
    TestMultiplex multiplex =
        new TestMultiplex()
            .layer("x", "IC", TestMultiplex.star("a", 100_000))
            .layer("y", "IC", TestMultiplex.star("b", 100_000));

    Result result =
        multiplex.solve("'algorithm':'ksn','seedCount':1,'candidates':{'layers':['x']}");

    assertThat(TestMultiplex.ids(result.seeds())).containsExactly("a");
    assertThat(result.warnings()).isEmpty();
  }
}
