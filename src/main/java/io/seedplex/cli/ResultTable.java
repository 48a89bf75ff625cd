package io.seedplex.cli;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import io.seedplex.report.StrengthNotes;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The default output of a job: the result as tables and sentences for a person to read. */
final class ResultTable {
  private static final int MAX_ROUNDS_SHOWN = 10;

  /** From the first round that adds fewer people than this, all rounds share the row "later". */
  private static final double MIN_ROUND_GAIN = 0.5;

  /** Influence across networks is mentioned only if it brings at least this share of the reach. */
  private static final double MIN_CROSSING_SHARE = 0.005;

  private final Result result;
  private final PrintWriter out;

  ResultTable(Result result, PrintWriter out) {
    this.result = result;
    this.out = out;
  }

  void print() {
    Result.Reach reach = result.reach();
    out.printf(
        Locale.ROOT,
        "%s about %s of %s (%s to %s, with %s confidence).%n",
        TextTable.count(result.seeds().size(), "seed reaches", "seeds reach"),
        people(reach.expected()),
        audience(),
        people(reach.low()),
        people(reach.high()),
        percent(reach.confidence()));
    StrengthNotes.of(result.layers()).forEach(note -> out.println(Terminal.escape(note)));
    out.println(StrengthNotes.INTERVAL);
    out.println();
    printSeeds(result.seeds(), true);
    if (result.alternates() != null && !result.alternates().isEmpty()) {
      out.println("Alternates, each with what they would add to all the seeds:");
      out.println();
      printSeeds(result.alternates(), false);
    }
    printLayers();
    out.println();
    printRounds();
    printCaveatsAndGuarantee();
    printExplanation();
    printRun();
  }

  private String audience() {
    int people = result.snapshot().people();
    int audience = requireNonNullElse(result.explanation().audience(), people);
    return audience == people
        ? TextTable.count(people, "person", "people")
        : "the " + TextTable.count(audience, "person who counts", "people who count");
  }

  /** Prints a table of seeds or alternates. A column that would tell nothing is left out. */
  private void printSeeds(List<Result.Seed> seeds, boolean withTotal) {
    boolean priced =
        result.command().maxCost() != null
            || seeds.stream().anyMatch(seed -> seed.cost() != null && seed.cost() != 1);
    TextTable table = new TextTable("rllrrrrrll");
    table.row(
        "#",
        "Who",
        "Networks",
        "Adds",
        "Total",
        "Alone",
        "Followers",
        "Cost",
        "Included",
        "Also in");
    double total = 0;
    for (Result.Seed seed : seeds) {
      total += seed.gain();
      Map<String, Integer> followers = seed.followers();
      table.row(
          String.valueOf(seed.rank()),
          join(seed, AccountId::id, " / "),
          join(seed, AccountId::layer, ", "),
          people(seed.gain()),
          withTotal ? people(total) : "",
          seed.alone() == null ? "" : people(seed.alone()),
          followers == null
              ? ""
              : TextTable.count(followers.values().stream().mapToLong(n -> n).sum()),
          priced && seed.cost() != null ? String.format(Locale.ROOT, "%,.2f", seed.cost()) : "",
          Boolean.TRUE.equals(seed.included()) ? "yes" : "",
          seed.alsoIn() == null ? "" : String.join(", ", seed.alsoIn()));
    }
    table.withoutEmptyColumns().print(out);
    out.println();
  }

  /**
   * Joins the ids or the layers of a seed's accounts. If the accounts have different ids, both
   * lists keep one entry for each account, so "ann / 17" lines up with "twitter / mail".
   */
  private static String join(Result.Seed seed, Function<AccountId, String> part, String between) {
    boolean oneId = seed.accounts().stream().map(AccountId::id).distinct().count() == 1;
    Stream<String> parts = seed.accounts().stream().map(part);
    List<String> shown = (oneId ? parts.distinct() : parts).toList();
    String first = shown.stream().limit(4).collect(Collectors.joining(oneId ? between : " / "));
    return shown.size() > 4 ? first + " and " + (shown.size() - 4) + " more" : first;
  }

  private void printLayers() {
    TextTable table = new TextTable("lllrrrr");
    table.row("Network", "Model", "Strengths", "Accounts", "Edges", "Seeds", "Reached");
    for (Result.LayerReach layer : result.layers()) {
      table.row(
          layer.layer(),
          layer.model(),
          layer.strengths() == null ? "" : layer.strengths().word(),
          TextTable.count(layer.accounts()),
          TextTable.count(layer.edges()),
          TextTable.count(layer.seeds()),
          people(layer.reach()));
    }
    table.print(out);
  }

  private void printCaveatsAndGuarantee() {
    if (result.snapshot().overlapping() > 0) {
      out.println(
          TextTable.count(result.snapshot().overlapping(), "person is", "people are")
              + " on several networks, counted in each row but once in the total.");
    }
    Result.Guarantee guarantee = result.guarantee();
    if (guarantee != null) {
      out.printf(
          Locale.ROOT,
          "These seeds reach at least %d%% of what the best possible ones would (proven with %s confidence).%n",
          (int) (100 * guarantee.ratio()),
          percent(guarantee.confidence()));
    }
  }

  private void printExplanation() {
    Result.Explanation explanation = result.explanation();
    double reach = result.reach().expected();
    if (explanation.cost() != null) {
      out.printf(Locale.ROOT, "Together they cost %,.2f.%n", explanation.cost());
    }
    if (explanation.mostFollowed() > 0) {
      String baseline = people(explanation.mostFollowed());
      out.println("The most followed people, on the same terms, would reach " + baseline + ".");
    }
    if (explanation.crossing() >= MIN_CROSSING_SHARE * reach && reach > 0) {
      long percent = Math.round(100 * explanation.crossing() / reach);
      out.println(percent + "% of the reach comes from influence that crosses between networks.");
    }
    Result.Table table = result.table();
    if (table != null && table.followed() && table.rows().size() > 1) {
      String shares =
          table.rows().stream()
              .filter(row -> row.allocated() > 0)
              .map(row -> Terminal.escape(row.layer()) + " " + row.allocated())
              .collect(Collectors.joining(", "));
      out.println("Seeds were shared out between the networks: " + shares + ".");
    }
  }

  /** Prints the first rounds of diffusion one by one, and all the later ones as a single row. */
  private void printRounds() {
    List<Double> rounds = result.explanation().rounds();
    if (rounds == null) {
      return;
    }
    TextTable table = new TextTable("rrr");
    table.row("Round", "Adds", "Total");
    double total = 0;
    Stream<Double> afterSeeds = rounds.stream().limit(MAX_ROUNDS_SHOWN).skip(1);
    long shown = 1 + afterSeeds.takeWhile(adds -> adds >= MIN_ROUND_GAIN).count();
    for (int round = 0; round < Math.min(rounds.size(), shown + 1); round++) {
      double adds =
          round < shown ? rounds.get(round) : rounds.stream().skip(shown).mapToDouble(x -> x).sum();
      total += adds;
      table.row(round < shown ? String.valueOf(round) : "later", people(adds), people(total));
    }
    table.print(out);
    out.println();
  }

  private void printRun() {
    Result.Changes changes = result.changes();
    int dropped = changes.removed().size() + changes.erased();
    if (dropped > 0) {
      int added = changes.added().size();
      out.println("Against the previous seeds: " + added + " new, " + dropped + " dropped.");
    }
    out.printf(
        Locale.ROOT,
        "%s in %.2f s; the graph's fingerprint is %s.%n",
        result.algorithm() == null ? "Evaluated" : "Chosen by " + result.algorithm().name(),
        result.timings().solveMs() / 1000.0,
        Terminal.escape(result.snapshot().fingerprint()));
  }

  /** Formats an expected number of people, with one decimal if the whole reach is below 1,000. */
  private String people(double expected) {
    return String.format(
        Locale.ROOT, result.reach().expected() < 1000 ? "%,.1f" : "%,.0f", expected);
  }

  private static String percent(double fraction) {
    BigDecimal percent = BigDecimal.valueOf(fraction).movePointRight(2);
    return percent.round(new MathContext(6)).stripTrailingZeros().toPlainString() + "%";
  }
}
