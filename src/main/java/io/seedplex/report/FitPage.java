package io.seedplex.report;

import static io.seedplex.report.FitSummary.count;
import static io.seedplex.report.FitSummary.digits;
import static io.seedplex.report.FitSummary.percent;

import io.seedplex.model.FitReport;
import io.seedplex.report.HtmlPage.TableStyle;
import io.seedplex.tuning.LearningTuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A fit's report as a page for a campaign analyst. */
public final class FitPage {
  private final FitReport report;
  private final FitSummary summary;
  private final HtmlPage page = new HtmlPage("What the adoptions say about influence");

  private FitPage(FitReport report) {
    this.report = report;
    summary = new FitSummary(report);
  }

  /** Returns one HTML document with inline styles and plots. It has no script and loads nothing. */
  public static String html(FitReport report) {
    return new FitPage(report).write();
  }

  private String write() {
    page.callout("Warnings", report.warnings().stream().map(FitPage::sentence).toList());
    page.paragraph(summary.source());
    page.list(List.of(summary.test(), summary.unprompted()));
    page.paragraph(
        "An arc leads from one person to another whom they may influence, called their follower here. A follower is exposed to an item when the person they follow adopts it before them. An arc's strength is the chance that such an exposure causes an adoption.");
    FitReport.HeldOut heldOut = report.heldOut();
    if (heldOut != null) {
      addTest(heldOut);
    }
    addLayers();
    page.section("What a log cannot prove");
    page.list(report.caveats());
    return page.html();
  }

  private void addTest(FitReport.HeldOut heldOut) {
    page.section("Do the predictions come true?");
    page.paragraph(
        "The strengths were first learned without %s. They then had to predict which of the %s to those items would end in an adoption. So did the layers' former settings, under which nobody adopts unprompted."
            .formatted(
                count(heldOut.items(), "item", "items"),
                count(heldOut.exposures(), "exposure", "exposures")));
    page.plot(CalibrationPlots.byChance(heldOut));
    page.plot(CalibrationPlots.bySize(heldOut));
    page.list(
        List.of(
            "By predicted chance: each point is a group of exposures that were given about the same chance. On the dashed line, the prediction came true. Below it, fewer people adopted than was predicted.",
            "By cascade size: the items are grouped by how many people adopted them in the end. The fit does not know which items will catch on, so expect it to predict too much for the small ones and too little for the large ones.",
            "A bar is the 95%% interval of an observed count, and one that ends in an arrow means that nobody adopted. A group with fewer than %d adoptions, both predicted and observed, is joined with its neighbour."
                .formatted(CalibrationPlots.FEW_ADOPTIONS)));
    addScores(heldOut);
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Adopters of the item", "Items", "Observed", "Learned", "Former settings"));
    for (FitReport.SizeGroup group : CalibrationPlots.joinedBySize(heldOut)) {
      rows.add(
          List.of(
              CalibrationPlots.sizes(group),
              count(group.items()),
              count(group.observed()),
              expected(group.learned()),
              expected(group.former())));
    }
    page.table("Adoptions after an exposure, by cascade size", TableStyle.LABELLED, rows);
  }

  private void addScores(FitReport.HeldOut heldOut) {
    double observed = (double) heldOut.observed();
    FitReport.Score flat = new FitReport.Score(observed, 0.5, heldOut.flatLogLoss(), List.of());
    page.table(
        "Scores on the held-out items",
        TableStyle.LABELLED,
        List.of(
            List.of("Predicted by", "Adoptions", "Predicted ÷ observed", "AUC", "Log loss"),
            scoreRow("Learned strengths", heldOut.learned(), observed),
            scoreRow("Former settings", heldOut.former(), observed),
            scoreRow("The observed rate, for everybody", flat, observed)));
    page.paragraph(
        "Predicted ÷ observed is best at 1. AUC is how often somebody who adopted was given a higher chance than somebody who did not: 0.5 is a coin's toss, and 1 is perfect. Log loss is the error of the chances, so lower is better. The learned chances include each person's own eagerness, so they can score well even where there is no influence.");
  }

  private static List<String> scoreRow(String name, FitReport.Score score, double observed) {
    return List.of(
        name,
        expected(score.predicted()),
        String.format(Locale.ROOT, "%,.2f", score.predicted() / observed),
        String.format(Locale.ROOT, "%.2f", score.auc()),
        String.format(Locale.ROOT, "%.4f", score.logLoss()));
  }

  private void addLayers() {
    page.section("How does each layer spread things?");
    page.table("The layers at a glance", TableStyle.LABELLED, summary.layers());
    for (FitReport.Layer layer : report.layers()) {
      page.subsection(layer.layer());
      List<String> findings = new ArrayList<>(List.of(influence(layer)));
      if (layer.influence() != FitReport.Influence.NONE) {
        findings.add(share(layer));
        findings.add(model(layer));
      }
      findings.add(evidence(layer.evidence()));
      findings.add(order(layer.evidence()));
      findings.add(
          "Its former settings were the model %s and the weights %s."
              .formatted(layer.former().model(), layer.former().weights()));
      page.list(findings);
    }
  }

  private static String influence(FitReport.Layer layer) {
    String verdict =
        switch (layer.influence()) {
          case FOUND -> "Influence was found.";
          case NONE -> "No influence of its own was found, so all of its strengths are 0.";
          case UNCLEAR -> "The log is too thin to show whether there is any influence.";
        };
    Double lift = layer.lift();
    return lift == null
        ? verdict + " Nobody was exposed to a held-out item."
        : verdict
            + " Followers of an adopter went on to adopt %s times as often as equally active people who were not exposed. That is the lift, and 1 would be no difference."
                .formatted(digits(lift, 3));
  }

  private static String share(FitReport.Layer layer) {
    String delay =
        layer.medianDelay() == null
            ? ""
            : " Half of those came within %s of their cause."
                .formatted(FitSummary.inWords(layer.medianDelay()));
    return "It carries %s of all adoptions.%s The average arc has a strength of %s."
        .formatted(percent(layer.share()), delay, percent(layer.meanStrength()));
  }

  private static String model(FitReport.Layer layer) {
    String learned =
        layer.model().equals("LT")
            ? "It was learned as LT (linear threshold), in which exposures add up."
            : "It was learned as IC (independent cascade), in which each exposure is a separate chance.";
    if (layer.betterModel() == null) {
      return learned
          + " The data cannot tell IC from LT, as is usual where arcs are weak or adoptions are few.";
    }
    return layer.model().equals(layer.betterModel())
        ? learned + " That predicts the held-out items clearly better than the other model."
        : learned + " But %s predicts the held-out items better.".formatted(layer.betterModel());
  }

  private static String evidence(FitReport.Evidence evidence) {
    return "Of its %s, %s were tried by at least one exposure, and on %s an adoption followed. The less evidence an arc has, the more its strength rests on what is known of its two ends and of the layer."
        .formatted(
            count(evidence.arcs(), "arc", "arcs"),
            count(evidence.tried()),
            count(evidence.followed()));
  }

  /**
   * Says how much of the evidence depends on who adopted first. Likeness between two people makes
   * either order as common, so only the excess of one order needs influence to explain it.
   */
  private static String order(FitReport.Evidence evidence) {
    long along = evidence.along();
    long against = evidence.against();
    if (along + against == 0) {
      return "The order of adoptions cannot be checked. That takes arcs with no arc back, whose two ends adopted the same item.";
    }
    String counts =
        "Where both ends of a one-way arc adopted an item in quick succession, the follower came second %s and first %s."
            .formatted(count(along, "time", "times"), count(against, "time", "times"));
    double margin = LearningTuning.SIGNIFICANCE * Math.sqrt((double) along + against);
    if (along - against > margin) {
      return counts
          + " A shared taste would make both orders as common, so %s of the times that the follower came second depend on order, as influence does."
              .formatted(percent((double) (along - against) / along));
    }
    return against - along > margin
        ? counts + " Influence along these arcs would give the opposite, so check their direction."
        : counts
            + " That difference may be chance, so order gives no sign of influence, and a shared taste could explain these adoptions too.";
  }

  /** Formats a predicted number of adoptions, with one decimal if it is small. */
  private static String expected(double adoptions) {
    return String.format(Locale.ROOT, adoptions < 100 ? "%.1f" : "%,.0f", adoptions);
  }

  /** Turns a warning, which is written to follow "warning:", into a sentence. */
  private static String sentence(String warning) {
    int first = Math.min(1, warning.length());
    return warning.substring(0, first).toUpperCase(Locale.ROOT) + warning.substring(first) + ".";
  }
}
