package io.seedplex.seeding.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class TailBoundsTest {
  @Test
  void theBettingBoundHoldsForRareHugeCascades() {
    Random random = new Random(1);
    double mean = 0.98 * 10 + 0.02 * 5000;
    for (int run = 0; run < 300; run++) {
      int[] counts = random.doubles(100).mapToInt(u -> u < 0.02 ? 5000 : 10).toArray();

      assertThat(TailBounds.lower(counts)).isBetween(5.0, mean);
    }
  }

  @Test
  void theBettingBoundIsTightForSteadyCascades() {
    assertThat(TailBounds.lower(new Random(1).ints(1000, 900, 1101).toArray()))
        .isBetween(980.0, 1000.0);
  }

  @Test
  void theBoundsOnSetsEncloseTheMean() {
    Random random = new Random(1);
    for (int run = 0; run < 300; run++) {
      double sum = (double) random.doubles(5000).filter(u -> u < 0.1).count();

      assertThat(TailBounds.lower(sum)).isBetween(300.0, 500.0);
      assertThat(TailBounds.upper(sum)).isBetween(500.0, 750.0);
    }
  }
}
