package io.seedplex.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.model.FitReport;
import io.seedplex.model.Result;
import io.seedplex.model.TimeSpan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The main findings of a fit in words. Its page starts with them, and the terminal shows them. */
public record FitSummary(FitReport report) {
  /** With fewer held-out adoptions than this, their count alone is uncertain by over a fifth. */
  private static final int FEW_TESTED = 100;

  /** Says what the fit was learned from. */
  public String source() {
    FitReport.Log log = report.log();
    return "Fit %s was learned from %s of %s by %s, between %s and %s."
        .formatted(
            report.id(),
            count(log.adoptions(), "adoption", "adoptions"),
            count(log.items(), "item", "items"),
            count(log.people(), "person", "people"),
            LocalDate.ofInstant(log.from(), ZoneOffset.UTC),
            LocalDate.ofInstant(log.to(), ZoneOffset.UTC));
  }

  /** Says how many of the adoptions owed nothing to the networks. */
  public String unprompted() {
    return percent(report.unprompted())
        + " of the adoptions were unprompted: no arc accounts for them, and reach never counts them.";
  }

  /** Says how well the fit predicted the items that it had not seen. */
  public String test() {
    FitReport.HeldOut heldOut = report.heldOut();
    if (heldOut == null) {
      return "The fit could not be tested, so nothing shows that its predictions come true.";
    }
    return String.format(
        Locale.ROOT,
        "On %s that it had not seen, the fit predicted %,.0f adoptions after an exposure, and there were %,d. The former settings predicted %,.0f.%s",
        count(heldOut.items(), "item", "items"),
        heldOut.learned().predicted(),
        heldOut.observed(),
        heldOut.former().predicted(),
        doubts(heldOut));
  }

  private static String doubts(FitReport.HeldOut heldOut) {
    String few = " That is too few adoptions to judge the fit by.";
    String poor = " The fit predicted who would adopt no better than one chance for everybody.";
    return (heldOut.observed() < FEW_TESTED ? few : "")
        + (heldOut.learned().logLoss() >= heldOut.flatLogLoss() ? poor : "");
  }

  /** Returns a row of headings, and then a row for each layer. */
  public List<List<String>> layers() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Layer",
            "Influence",
            "Model",
            "Lift",
            "Carries",
            "Arcs tried",
            "Followed",
            "Median delay"));
    for (FitReport.Layer layer : report.layers()) {
      FitReport.Evidence evidence = layer.evidence();
      Double lift = layer.lift();
      rows.add(
          List.of(
              layer.layer(),
              layer.influence().word(),
              layer.model() + (layer.betterModel() == null ? " (cannot tell)" : ""),
              lift == null ? "-" : digits(lift, 3),
              percent(layer.share()),
              count(evidence.tried()) + " of " + count(evidence.arcs()),
              count(evidence.followed()),
              inWords(layer.medianDelay())));
    }
    return rows;
  }

  /** Returns a result with the fit's warnings before its own, for a job that had to learn first. */
  public Result addWarningsTo(Result result) {
    ObjectNode json = Json.MAPPER.valueToTree(result);
    ArrayNode warnings = json.putArray("warnings");
    Stream.concat(report.warnings().stream(), result.warnings().stream())
        .distinct()
        .forEach(warnings::add);
    return Json.MAPPER.convertValue(json, Result.class);
  }

  /** Spells out a delay's unit, so that "5m" reads as "5 minutes". */
  static String inWords(@Nullable TimeSpan delay) {
    if (delay == null) {
      return "-";
    }
    String[] parts = delay.toString().split("(?<=\\d)(?=\\D)", 2);
    String unit =
        switch (parts[1]) {
          case "d" -> "day";
          case "h" -> "hour";
          case "m" -> "minute";
          case "s" -> "second";
          default -> "millisecond";
        };
    return count(Long.parseLong(parts[0]), unit, unit + "s");
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String one, String many) {
    return count(count) + " " + (count == 1 ? one : many);
  }

  /** Formats a fraction so that one that is near 0 or 1 is not shown as either. */
  static String percent(double fraction) {
    return digits(100 * fraction, fraction > 0.99 ? 4 : 2) + "%";
  }

  static String digits(double value, int significant) {
    return new BigDecimal(value, new MathContext(significant)).stripTrailingZeros().toPlainString();
  }
}
