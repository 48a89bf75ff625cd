package io.seedplex.diffusion.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks accounts with many arcs, which the tiny multiplexes of other tests cannot have. The
 * tolerance is five standard errors.
 */
class LiveArcSamplerTest {
  private static final int DRAWS = 10_000;

  static Stream<double[]> chances() {
    Random random = new Random(1);
    return Stream.of(
        random.doubles(200, 0, 0.004).toArray(),
        random.doubles(150).toArray(),
        random.doubles(300).map(u -> 0.1).toArray(),
        new double[] {0, 1, 0.29, 0.3, 1e-12});
  }

  @ParameterizedTest
  @MethodSource("chances")
  void independentArcsAreLiveWithTheirChancesAndUncorrelated(double[] chances) {
    List<BitSet> draws = draw(chances, LiveArcEncoder::closeIndependent);

    for (int arc = 0; arc < chances.length; arc++) {
      int next = (arc + 1) % chances.length;
      assertFrequency(draws, chances[arc], arc);
      assertFrequency(draws, chances[arc] * chances[next], arc, next);
    }
  }

  @ParameterizedTest
  @MethodSource("chances")
  void atMostOneArcIsLiveWithItsShare(double[] chances) {
    List<BitSet> draws = draw(chances, LiveArcEncoder::closeAtMostOne);

    double sum = Math.max(1, Arrays.stream(chances).sum());
    assertThat(draws).allMatch(live -> live.cardinality() <= 1);
    for (int arc = 0; arc < chances.length; arc++) {
      assertFrequency(draws, chances[arc] / sum, arc);
    }
  }

  @Test
  void theRateOfAWeakArcMatchesTheLogarithm() {
    for (double chance : new double[] {1e-12, 1e-4, 0.01, 0.1, 0.2999}) {
      assertThat(LiveArcEncoder.rate(chance))
          .isCloseTo(-Math.log1p(-chance), withinPercentage(1e-9));
    }
  }

  private static void assertFrequency(List<BitSet> draws, double chance, int... arcs) {
    long count =
        draws.stream().filter(live -> live.get(arcs[0]) && live.get(arcs[arcs.length - 1])).count();
    double error = Math.sqrt(DRAWS * chance * (1 - chance));
    assertThat((double) count)
        .isCloseTo(DRAWS * chance, within(5 * error + (chance % 1 == 0 ? 0 : 3)));
  }

  private static List<BitSet> draw(double[] chances, Consumer<LiveArcEncoder> close) {
    IntArrayList groups = new IntArrayList();
    LiveArcEncoder out = new LiveArcEncoder(groups);
    IntStream.range(0, chances.length).forEach(arc -> out.add(arc, chances[arc]));
    close.accept(out);
    List<BitSet> draws = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      IntArrayList hit = new IntArrayList();
      LiveArcSampler.sample(groups.elements(), 0, groups.size(), KeyedRandom.key(7, draw), hit);
      BitSet live = new BitSet();
      hit.forEach(live::set);
      draws.add(live);
    }
    return draws;
  }
}
