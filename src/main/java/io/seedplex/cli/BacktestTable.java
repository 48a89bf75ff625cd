package io.seedplex.cli;

import io.seedplex.backtest.BacktestReport;
import io.seedplex.backtest.BacktestReport.Choice;
import io.seedplex.backtest.BacktestReport.Lead;
import io.seedplex.backtest.BacktestReport.Measure;
import io.seedplex.backtest.BacktestReport.Rows;
import io.seedplex.backtest.BacktestReport.SeedList;
import io.seedplex.backtest.BacktestReport.Verdict;
import io.seedplex.report.StrengthNotes;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The default output of a backtest: its scores as a table, and its verdicts as sentences. */
record BacktestTable(BacktestReport report, PrintWriter out) {
  void print() {
    boolean adoptions = report.scoredOn() == Rows.ADOPTIONS;
    out.printf(
        "Chose on the %s %s before %s, and scored on the %s from then on.%n%n",
        TextTable.count(report.before()),
        report.scoredOn().word(),
        report.split(),
        TextTable.count(report.after()));
    printScores(
        adoptions
            ? List.of(Measure.POSTS, Measure.FOLLOWED, Measure.FOLLOWED_PER_POST)
            : List.of(Measure.DIRECT, Measure.THROUGH_CHAINS));
    out.println();
    printVerdicts(Choice.MOST_FOLLOWED);
    printVerdicts(Choice.MOST_ACTIVE);
    out.println();
    out.println(
        adoptions
            ? "A post is a seed's own adoption. Predicted reach counts the seeds, and supposes that all of them post one item."
            : "The scores count people, other than seeds, who interacted with a seed directly, or through a chain of ever later rows.");
    out.println(
        "Nobody was really seeded, so the scores show what followed these people, not what they caused.");
    StrengthNotes.of(report.layers()).forEach(out::println);
  }

  private void printScores(List<Measure> measures) {
    TextTable table = new TextTable("lrr" + "r".repeat(measures.size()));
    List<String> headings = new ArrayList<>(List.of("List", "Seeds", "Predicted reach"));
    measures.forEach(measure -> headings.add(heading(measure)));
    table.row(headings.toArray(String[]::new));
    for (SeedList list : report.lists()) {
      List<String> row =
          new ArrayList<>(List.of(name(list.choice()), TextTable.count(list.seeds().size())));
      row.add(String.format(Locale.ROOT, "%,.1f", list.predictedReach()));
      measures.forEach(measure -> row.add(figure(measure, list.scores().get(measure))));
      table.row(row.toArray(String[]::new));
    }
    table.print(out);
  }

  private void printVerdicts(Choice other) {
    List<Lead> leads = report.leads().stream().filter(lead -> lead.over() == other).toList();
    if (leads.stream().allMatch(lead -> lead.verdict() == Verdict.SAME)) {
      out.println(
          "The chosen seeds did not win against the "
              + name(other)
              + ": they are the same people.");
      return;
    }
    out.println("Against the " + name(other) + ", the chosen seeds:");
    leads.forEach(lead -> out.println("  " + verdict(lead)));
  }

  private static String verdict(Lead lead) {
    String measure = heading(lead.measure()).toLowerCase(Locale.ROOT);
    Double size = lead.lead();
    if (size == null) {
      return "cannot be compared on \"%s\", since a list made no post.".formatted(measure);
    }
    String gap =
        size == 0
            ? "level"
            : figure(lead.measure(), Math.abs(size)) + (size > 0 ? " ahead" : " behind");
    String margin =
        lead.margin() == null ? "" : ", give or take " + figure(lead.measure(), lead.margin());
    return switch (lead.verdict()) {
      case WON -> "won on \"%s\" (%s%s).".formatted(measure, gap, margin);
      case LOST -> "lost on \"%s\" (%s%s).".formatted(measure, gap, margin);
      default ->
          "did not %swin on \"%s\" (%s%s); the sample is too small to tell which list is better."
              .formatted(size > 0 ? "clearly " : "", measure, gap, margin);
    };
  }

  private static String figure(Measure measure, @Nullable Double value) {
    String format =
        switch (measure) {
          case FOLLOWED -> "%,.1f";
          case FOLLOWED_PER_POST -> "%,.2f";
          default -> "%,.0f";
        };
    return value == null ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String heading(Measure measure) {
    return switch (measure) {
      case POSTS -> "Posts";
      case FOLLOWED -> "Followed";
      case FOLLOWED_PER_POST -> "For each post";
      case DIRECT -> "Directly";
      case THROUGH_CHAINS -> "Through chains";
    };
  }

  private static String name(Choice choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
