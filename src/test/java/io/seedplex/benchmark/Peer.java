package io.seedplex.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A published influence maximization program that Seedplex is compared with. It is built outside
 * this project and run as a process. An instance holds one network, converted to the program's own
 * format.
 */
final class Peer {
  private final Kind kind;
  private final Path program;
  private final PlainNetwork network;
  private final Path folder;
  private final double convertSeconds;
  private double loadSeconds = 30;

  /** The programs. HIST is SUBSIM's executable, run with a flag. */
  enum Kind {
    SUBSIM,
    HIST,
    OPIM_C;

    boolean supports(PlainNetwork network) {
      return this == OPIM_C || network.model().equals("IC");
    }
  }

  /**
   * One run of a program.
   *
   * @param seconds the time for solving, without loading, as the program reports it
   * @param coldSeconds the time from a text file to the seeds, including conversion and loading
   */
  record Run(double seconds, double coldSeconds, int[] seeds) {}

  Peer(Kind kind, Path program, PlainNetwork network, Path folder)
      throws IOException, InterruptedException {
    this.kind = kind;
    this.program = program;
    this.network = network;
    this.folder = Files.createDirectories(folder);
    // HIST crashes on an account that has no incoming edge. Giving it a loop avoids that, and
    // changes no cascade.
    network.write(folder.resolve("net"), kind == Kind.HIST);
    List<String> convert =
        kind == Kind.OPIM_C
            ? List.of("-func=0")
            : List.of(
                "-func=format",
                network.chance() == 0 ? "-pdist=wc" : "-pdist=uniform",
                "-pedge=" + network.chance());
    long start = System.nanoTime();
    execute(convert, 600); // OPIM-C exits with 1 when it has succeeded.
    convertSeconds = BenchmarkCommand.secondsSince(start);
  }

  String name() {
    return kind.name().replace('_', '-');
  }

  /**
   * Runs the program. The result is empty if it crashes, gives up, or has not finished solving
   * within {@code timeoutSeconds}.
   */
  Optional<Run> run(int seeds, List<String> accuracy, double timeoutSeconds)
      throws IOException, InterruptedException {
    Path out = Files.createTempDirectory(folder, "out");
    List<String> flags = new ArrayList<>(List.of("-seedsize=" + seeds, "-outpath=" + out));
    flags.addAll(accuracy);
    flags.addAll(
        kind == Kind.OPIM_C
            ? List.of(
                "-func=1",
                "-alg=opim-c",
                "-model=" + network.model(),
                network.chance() == 0 ? "-pdist=WC" : "-pdist=UNI",
                "-pedge=" + network.chance())
            : List.of("-func=im", "-hist=" + (kind == Kind.HIST ? 1 : 0)));
    OptionalDouble process = execute(flags, timeoutSeconds + 2 * loadSeconds);
    if (process.isEmpty()) {
      return Optional.empty();
    }
    double seconds =
        lines(out).stream()
            .filter(line -> line.startsWith("Time"))
            .mapToDouble(line -> Double.parseDouble(line.split(": ")[1]))
            .findFirst()
            .orElseThrow();
    loadSeconds = seconds < 0 ? loadSeconds : process.getAsDouble() - seconds;
    int[] chosen = lines(out.resolve("seed")).stream().mapToInt(Integer::parseInt).toArray();
    return Optional.of(new Run(seconds, convertSeconds + process.getAsDouble(), chosen))
        .filter(run -> seconds >= 0 && chosen.length > 0);
  }

  private OptionalDouble execute(List<String> flags, double timeoutSeconds)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(program.toAbsolutePath().toString(), "-gname=net", "-dir=" + folder));
    command.addAll(flags);
    return Programs.seconds(new ProcessBuilder(command).directory(folder.toFile()), timeoutSeconds);
  }

  private static List<String> lines(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return Files.readAllLines(files.filter(Files::isRegularFile).findFirst().orElseThrow());
    }
  }
}
