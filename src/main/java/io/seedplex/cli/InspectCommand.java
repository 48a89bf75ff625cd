package io.seedplex.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.files.FileReport;
import io.seedplex.files.ReadResult;
import io.seedplex.files.text.ReadNote;
import io.seedplex.graph.Fingerprint;
import io.seedplex.graph.Fit;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.People;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Result;
import io.seedplex.model.Times;
import io.seedplex.report.FitSummary;
import io.seedplex.settings.Settings;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "inspect", description = "Show how files are read, and what they hold.")
final class InspectCommand extends Subcommand {
  @Mixin InputFlags input = new InputFlags();

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "Leave out the edges that have expired by this time. Default: now.")
  @Nullable String asOf;

  @Option(names = "--json", description = "Print the report as JSON.")
  boolean json;

  @Override
  void run() {
    Instant now = asOf == null ? Instant.now() : Instant.ofEpochMilli(Times.parse("asOf", asOf));
    ReadResult result = input.readWithoutPrinting(err(), Settings.load().threads());
    Multiplex multiplex = result.multiplex();
    List<LayerSnapshot> snapshots =
        multiplex.layers().stream()
            .map(layer -> multiplex.snapshot(layer, LayerSettings.NONE, now))
            .toList();
    List<LayerSummary> layers = snapshots.stream().map(LayerSnapshot::summary).toList();
    People people =
        new People(
            snapshots.stream().map(InspectCommand::accounts).toList(), multiplex.identities());
    Result.Snapshot snapshot =
        new Result.Snapshot(
            people.count(),
            people.overlapping().cardinality(),
            layers.stream().mapToLong(LayerSummary::edges).sum(),
            Fingerprint.of(layers, multiplex.identities()));
    List<String> warnings = new ArrayList<>(result.warnings());
    long expired = multiplex.edges() - snapshot.edges();
    if (expired > 0) {
      warnings.add(
          TextTable.count(expired, "edge has", "edges have") + " expired by " + now + " (--as-of)");
    }
    AdoptionCounts adoptions = AdoptionCounts.of(multiplex.adoptions(), people);
    Fit fit = multiplex.fit();
    PrintWriter out = out();
    if (json) {
      ObjectNode document = document(layers, snapshot, result.files(), warnings);
      document.set("adoptions", Json.MAPPER.valueToTree(adoptions));
      OutputFlags.printJson(document.put("fit", fit == null ? null : fit.report().id()), out);
    } else {
      result.files().forEach(file -> print(file, out));
      print(layers, snapshot, out);
      if (adoptions != null) {
        out.println(adoptions.describe());
      }
      if (fit != null) {
        out.println(Terminal.escape(new FitSummary(fit.report()).source()));
      }
    }
    out.flush();
    Terminal.warn(warnings, err());
  }

  private static People.LayerAccounts accounts(LayerSnapshot layer) {
    return new People.LayerAccounts(layer.definition(), layer.edges().accounts(), true);
  }

  private static ObjectNode document(
      List<LayerSummary> layers,
      Result.Snapshot snapshot,
      List<FileReport> files,
      List<String> warnings) {
    ObjectNode document = Json.MAPPER.createObjectNode();
    ArrayNode array = document.putArray("layers");
    for (LayerSummary layer : layers) {
      ObjectNode definition = Json.MAPPER.valueToTree(layer.definition());
      array.add(definition.put("accounts", layer.accounts()).put("edges", layer.edges()));
    }
    document.set("snapshot", Json.MAPPER.valueToTree(snapshot));
    document.set("files", Json.MAPPER.valueToTree(files));
    document.set("warnings", Json.MAPPER.valueToTree(warnings));
    return document;
  }

  private static void print(FileReport file, PrintWriter out) {
    String rows = TextTable.count(file.rows(), "row", "rows");
    out.println(Terminal.escape(file.file()) + ": " + file.kind() + ", " + rows);
    for (ReadNote note : file.notes()) {
      String flag = note.flag() == null ? "" : "  (" + note.flag() + ")";
      out.println("  " + Terminal.escape(note.text()) + flag);
    }
  }

  private static void print(List<LayerSummary> layers, Result.Snapshot snapshot, PrintWriter out) {
    TextTable table = new TextTable("lllllrrl");
    table.row("Layer", "Model", "Direction", "Weights", "Id space", "Accounts", "Edges", "");
    for (LayerSummary layer : layers) {
      LayerDefinition definition = layer.definition();
      String ageing =
          (definition.halfLife() == null ? "" : "half-life " + definition.halfLife() + " ")
              + (definition.expireAfter() == null
                  ? ""
                  : "expires after " + definition.expireAfter());
      table.row(
          definition.layer(),
          definition.model(),
          definition.direction().word(),
          definition.weights().toString(),
          definition.idSpace(),
          TextTable.count(layer.accounts()),
          TextTable.count(layer.edges()),
          layer.declared() ? ageing : "not declared");
    }
    out.println();
    table.print(out);
    out.printf(
        "%n%s, %s overlapping; %s; fingerprint %s%n",
        TextTable.count(snapshot.people(), "person", "people"),
        TextTable.count(snapshot.overlapping()),
        TextTable.count(snapshot.edges(), "edge", "edges"),
        snapshot.fingerprint());
  }
}
