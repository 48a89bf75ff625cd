package io.seedplex.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.seedplex.graph.Edges;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RaceTest {
  private static final List<Race.Point> STEPS =
      List.of(new Race.Point("p", 1, 11, 90), new Race.Point("p", 4, 14, 100));

  @Test
  void aPeersTimeIsInterpolatedAndNeverExtrapolated() {
    assertThat(Race.timeTo(95, STEPS)).isEqualTo(new Race.Time("p", 2, 12, false));
    assertThat(Race.timeTo(80, STEPS)).isEqualTo(new Race.Time("p", 1, 11, false));
    assertThat(Race.timeTo(101, STEPS)).isEqualTo(new Race.Time("p", 4, 14, true));
  }

  @Test
  void aPeerThatRanOutOfStepsCountsOnlyIfItCameNear() {
    Race.Point ours = new Race.Point("ours", 1, 0, 95);
    Race.Ladder strong = new Race.Ladder(STEPS, false);
    List<Race.Point> near = List.of(new Race.Point("near", 0.5, 0, 94.9));
    List<Race.Point> far = List.of(new Race.Point("far", 1.5, 0, 80));

    assertThat(best(ours, new Race.Ladder(near, false), strong))
        .isEqualTo(new Race.Time("near", 0.5, 0, true));
    assertThat(best(ours, new Race.Ladder(far, false), strong))
        .isEqualTo(new Race.Time("p", 2, 12, false));
    assertThat(best(ours, new Race.Ladder(far, true), strong))
        .isEqualTo(new Race.Time("far", 1.5, 0, true));
  }

  private static Race.Time best(Race.Point ours, Race.Ladder... ladders) {
    return new Race.Outcome("", ours, null, List.of(ladders)).best().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"IC, 0, 2.75", "LT, 0, 3", "IC, 0.1, 2.19"})
  void theJudgeKnowsTheReachOfTwoParents(String model, double chance, double reach) {
    assertThat(
            new PlainNetwork("n", Edges.table("a c, b c"), model, chance)
                .reach(List.of(new int[] {0, 1}))[0])
        .isCloseTo(reach, within(0.01));
  }
}
