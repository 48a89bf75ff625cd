package io.seedplex.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import io.seedplex.files.ResultCsv;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import java.io.PrintWriter;
import picocli.CommandLine.Option;

/** The flags that choose whether a result is printed as a table, JSON or CSV. */
final class OutputFlags {
  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  @Option(names = "--csv", description = "Print the seeds as CSV.")
  boolean csv;

  /**
   * Refuses {@code --json} together with {@code --csv}. Call it before the job, so that no work is
   * wasted.
   */
  void check() {
    if (json && csv) {
      throw new InputException("give --json or --csv, not both");
    }
  }

  /** Prints the result on {@code out}, and its warnings on {@code err}. */
  void print(byte[] resultJson, PrintWriter out, PrintWriter err) {
    Result result = Json.read(resultJson, Result.class);
    if (json) {
      printJson(Json.read(resultJson, JsonNode.class), out);
    } else if (csv) {
      out.print(ResultCsv.of(result));
    } else {
      new ResultTable(result, out).print();
    }
    out.flush();
    Terminal.warn(result.warnings(), err);
  }

  /**
   * Prints indented JSON. The escapes that make a line safe for a terminal are valid JSON escapes,
   * so no value changes.
   */
  static void printJson(JsonNode document, PrintWriter out) {
    document.toPrettyString().lines().map(Terminal::escape).forEach(out::println);
  }
}
