package io.seedplex.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.Direction;
import io.seedplex.model.FitReport;
import io.seedplex.model.FitReport.ChanceGroup;
import io.seedplex.model.FitReport.SizeGroup;
import io.seedplex.model.TimeSpan;
import io.seedplex.model.Weights;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FitPageTest {
  private static final FitReport.Score SCORE =
      new FitReport.Score(
          210,
          0.8,
          0.05,
          List.of(
              new ChanceGroup(0.001, 0.003, 10_000, 20, 0),
              new ChanceGroup(0.01, 0.03, 10_000, 189.5, 199),
              new ChanceGroup(0.3, 1, 1, 0.5, 1)));

  private static final FitReport.HeldOut HELD_OUT =
      new FitReport.HeldOut(
          40,
          20_001,
          200,
          0.056,
          SCORE,
          new FitReport.Score(
              2000, 0.5, 0.2, List.of(new ChanceGroup(0.1, 0.3, 20_001, 2000, 200))),
          List.of(
              new SizeGroup(1, 1, 10, 0, 30, 300),
              new SizeGroup(2, 3, 10, 20, 30, 300),
              new SizeGroup(4, 7, 19, 177, 148, 1380),
              new SizeGroup(8, 15, 1, 3, 2, 20)));

  @Test
  void usersTextStaysText() {
    String name = "<script>alert(1)</script>{}";
    String html = FitPage.html(report(layer(name, null, 5, 5), HELD_OUT, "layer " + name));
    assertThat(html)
        .contains("<h3>&lt;script&gt;alert(1)&lt;/script&gt;{}</h3>")
        .doesNotContain("<script", "src=", "href=", "NaN", "Infinity");
  }

  @Test
  void warningsComeBeforeTheFindings() {
    assertThat(FitPage.html(report(layer("chat", null, 5, 5), HELD_OUT, "the log is odd")))
        .containsSubsequence(
            "<li>The log is odd.</li>",
            "predicted 210 adoptions after an exposure, and there were 200",
            "<svg",
            "<svg",
            "within 3 hours",
            "No proof.");
  }

  @Test
  void anUntestedFitSaysSoAndHasNoPlot() {
    assertThat(FitPage.html(report(layer("chat", null, 0, 0), null)))
        .contains("could not be tested", "order of adoptions cannot be checked")
        .doesNotContain("<svg", "<aside");
  }

  @Test
  void groupsWithFewAdoptionsAreJoined() {
    assertThat(CalibrationPlots.joinedBySize(HELD_OUT))
        .containsExactly(
            new SizeGroup(1, 3, 20, 20, 60, 600), new SizeGroup(4, 15, 20, 180, 150, 1400));
    // The one exposure that ended in an adoption gets no point at 100%, and the group without an
    // adoption gets only a bar. That leaves one circle in the plot, and one in its legend.
    assertThat(CalibrationPlots.byChance(HELD_OUT).split(PlotFrame.marker(0), -1)).hasSize(3);
  }

  @Test
  void theModelAndTheOrderAreClaimedOnlyWhereTheDataShowThem() {
    assertThat(FitPage.html(report(layer("chat", null, 110, 100), HELD_OUT)))
        .contains("cannot tell IC from LT", "order gives no sign of influence");
    assertThat(FitPage.html(report(layer("chat", "IC", 400, 100), HELD_OUT)))
        .contains("clearly better than the other model", "so 75% of the times");
    assertThat(FitPage.html(report(layer("chat", "LT", 100, 400), HELD_OUT)))
        .contains("But LT predicts", "check their direction");
  }

  private static FitReport.Layer layer(String name, String betterModel, long along, long against) {
    return new FitReport.Layer(
        name,
        "IC",
        betterModel,
        Direction.FORWARD,
        FitReport.Influence.FOUND,
        2.5,
        0.25,
        0.01,
        TimeSpan.parse("delay", "3h"),
        new FitReport.Evidence(1000, 900, 300, along, against),
        new FitReport.Former("IC", Weights.SHARE),
        new FitReport.Prior(0.01, Map.of()));
  }

  private static FitReport report(
      FitReport.Layer layer, FitReport.HeldOut heldOut, String... warnings) {
    return new FitReport(
        "0123456789abcdef",
        Instant.EPOCH,
        "1.0.0",
        new FitReport.Log(5000, 200, 700, 0, 1000, Instant.EPOCH, Instant.EPOCH),
        0.75,
        List.of(layer),
        heldOut,
        List.of(warnings),
        List.of("No proof."));
  }
}
