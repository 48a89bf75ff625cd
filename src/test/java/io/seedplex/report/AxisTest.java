package io.seedplex.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AxisTest {
  @Test
  void axesEndOnRoundTicksAroundTheData() {
    assertThat(Axis.linear(131_072, true).ticks().stream().map(Axis::label))
        .containsExactly("0", "50k", "100k", "150k");
    assertThat(Axis.linear(2, true).ticks()).containsExactly(0.0, 1.0, 2.0);
    assertThat(Axis.linear(0, false).position(0)).isZero();
    assertThat(Axis.logarithmic(0.03, 4).ticks().stream().map(Axis::label))
        .containsExactly("0.01", "0.1", "1", "10");
    assertThat(Axis.logarithmic(1, 100).position(10)).isCloseTo(0.5, within(1e-9));
  }
}
