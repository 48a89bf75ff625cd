package io.seedplex.cli;

import io.seedplex.backtest.Backtest;
import io.seedplex.backtest.BacktestReport;
import io.seedplex.backtest.History;
import io.seedplex.events.Json;
import io.seedplex.files.ReadResult;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.ReadOptions.EpochUnit;
import io.seedplex.files.text.TimeParser;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "backtest",
    description =
        "Choose seeds on the past alone, and score them on what came after, beside the most followed and the most active. It takes --adoptions, or just edges with times.")
final class BacktestCommand extends Subcommand {
  @Mixin CommandFlags flags = new CommandFlags();
  @Mixin InputFlags input = new InputFlags();
  @Mixin LocalEngineFlags local = new LocalEngineFlags();

  @Option(
      names = "--split",
      paramLabel = "TIME",
      description =
          "Where the past ends, written as a time in the files is. Default: the time before which four fifths of the rows lie.")
  @Nullable String split;

  @Option(names = "--json", description = "Print the lists and their scores as JSON.")
  boolean json;

  @Override
  void run() {
    Command command = flags.command();
    Instant at = split == null ? null : parseSplit(split);
    ReadResult read = input.readWithRows(err(), local.settings().threads());
    History history = new History(read.multiplex(), read.edgeRows());
    BacktestReport report;
    try (TerminalProgress progress = new TerminalProgress(err())) {
      report = Backtest.run(history, command, at, local.engine(history.heapBytes()), progress);
    }
    if (json) {
      OutputFlags.printJson(Json.MAPPER.valueToTree(report), out());
    } else {
      new BacktestTable(report, out()).print();
    }
    out().flush();
    Terminal.warn(report.warnings(), err());
  }

  private Instant parseSplit(String text) {
    String unit = input.options.timeUnit;
    TimeParser times =
        new TimeParser(
            unit == null ? null : Keyword.parse(EpochUnit.class, "timeUnit", unit),
            new FileLog("", false));
    String problem = times.whyUnreliable(List.of(text));
    if (problem != null) {
      throw new InputException("--split " + problem);
    }
    return Instant.ofEpochMilli(times.millis(text));
  }
}
