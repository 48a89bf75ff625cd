package io.seedplex.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.files.MultiplexReader;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.MultiplexLoader;
import io.seedplex.model.Result;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.LocalEngine;
import io.seedplex.seeding.job.Problem;
import io.seedplex.service.Brokers;
import io.seedplex.service.InstanceProcess;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "cluster",
    description =
        "Time a job on three instances that each keep their own layers, with crossLayer full and none.")
final class ClusterBenchmark implements Callable<Integer> {
  private static final int INSTANCES = 3;

  @Parameters(paramLabel = "MANIFEST")
  Path manifest;

  @Option(names = "--seed-count", description = "Default: ${DEFAULT-VALUE}.")
  int seeds = 100;

  @Option(
      names = "--heap",
      paramLabel = "MB",
      description = "The heap of each instance. Default: ${DEFAULT-VALUE}.")
  int heap = 600;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder in which to save each result as JSON.")
  Path out;

  @Override
  public Integer call() throws IOException {
    Multiplex multiplex = MultiplexReader.read(manifest);
    try (ScratchFolder scratch = new ScratchFolder();
        Brokers broker = new Brokers(scratch.path(), 1)) {
      Map<String, String> settings =
          Map.of(
              Keys.BOOTSTRAP_SERVERS.key(),
              broker.bootstrapServers(),
              Keys.WORK_PARTITIONS.key(),
              "" + INSTANCES,
              Keys.ISF_MAX_EDGES.key(),
              "0");
      List<InstanceProcess> instances =
          IntStream.range(0, INSTANCES)
              .mapToObj(i -> new InstanceProcess("instance-" + i, scratch.path(), heap, settings))
              .toList();
      try {
        instances.forEach(InstanceProcess::awaitReady);
        MultiplexLoader.send(multiplex, new KafkaClients(Settings.of(settings)), Progress.NONE);
        // This job does almost no work, but it ends only once every edge has been merged into its
        // layer.
        instances.get(0).http().recompute("{\"seedCount\":1,\"hops\":0,\"dryRun\":true}");
        BenchmarkCommand.header(
            "crossLayer", "command to result", "sent", "reach", "holders", "as in one process");
        for (String crossLayer : List.of("full", "none")) {
          measure(crossLayer, instances, multiplex);
        }
      } finally {
        instances.forEach(InstanceProcess::close);
      }
    }
    return 0;
  }

  private void measure(String crossLayer, List<InstanceProcess> instances, Multiplex multiplex)
      throws IOException {
    String command = "{\"seedCount\":%d,\"crossLayer\":\"%s\"}".formatted(seeds, crossLayer);
    double before = sentBytes(instances);
    long start = System.nanoTime();
    JsonNode result = instances.get(0).http().recompute(command);
    double seconds = BenchmarkCommand.secondsSince(start);
    JsonNode layers = instances.get(0).http().get("/admin/layers").json();
    BenchmarkCommand.row(
        "%s | %.1f s | %.0f MB | %,.0f | %d | %s",
        crossLayer,
        seconds,
        (sentBytes(instances) - before) / 1e6,
        result.at("/reach/expected").asDouble(),
        layers.findValuesAsText("instance").stream().distinct().count(),
        result.get("seeds").equals(inOneProcess(command, multiplex)) ? "yes" : "no");
    if (out != null) {
      Files.writeString(
          Files.createDirectories(out).resolve(crossLayer + ".json"), result.toString());
    }
  }

  private static JsonNode inOneProcess(String command, Multiplex multiplex) {
    Result result =
        new LocalEngine(0, 1, LocalEngine.memoryBeside(multiplex))
            .run(
                Engine::solve,
                multiplex,
                CommandParser.parse(command),
                Problem.Previous.NONE,
                Progress.NONE);
    return Json.parse(Json.write(result.seeds()));
  }

  private static double sentBytes(List<InstanceProcess> instances) {
    return instances.stream()
        .mapToDouble(
            instance -> BenchmarkCommand.metric(instance.http(), "seedplex_sent_bytes_total"))
        .sum();
  }
}
