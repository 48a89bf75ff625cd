package io.seedplex.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.execution.Progress;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.MultiplexLoader;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.service.TestHttpClient;
import io.seedplex.service.TestInstallation;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "dense",
    description =
        "Time the service on two generated layers as large as the paper's Twitter and Foursquare layers.")
final class DensePairBenchmark implements Callable<Integer> {
  private static final int OVERLAP = 4100;

  @Override
  public Integer call() throws IOException {
    try (ScratchFolder scratch = new ScratchFolder();
        TestInstallation install = new TestInstallation(scratch.path(), Map.of())) {
      TestHttpClient http = install.start("one");
      MultiplexLoader.send(pair(), install.clients(), Progress.NONE);
      BenchmarkCommand.header(
          "job", "accounts", "edges", "command to result", "algorithm", "reach");
      for (String job : List.of("first", "second")) {
        long start = System.nanoTime();
        JsonNode result = http.recompute("{\"seedCount\":100}");
        BenchmarkCommand.row(
            "%s | %s | %s | %.1f s | %s | %,.0f",
            job,
            result.get("layers").findValues("accounts"),
            result.get("layers").findValues("edges"),
            BenchmarkCommand.secondsSince(start),
            result.get("algorithm").asText(),
            result.at("/reach/expected").asDouble());
      }
    }
    return 0;
  }

  private static Multiplex pair() {
    EdgeChanges links = new EdgeChanges();
    IdentityWriter identities = new IdentityWriter(links, new EdgeChanges());
    for (int person = 0; person < OVERLAP; person++) {
      identities.link(
          new AccountId("dense", "" + 11 * person), new AccountId("sparse", "" + 7 * person));
    }
    return new Multiplex(
        List.of(
            PlainNetwork.generate(48_277, 340).withModel("LT", 0).layer("dense"),
            PlainNetwork.generate(44_992, 38).layer("sparse")),
        new Identities(links.applyTo(EdgeTable.EMPTY, Ageing.NONE), EdgeTable.EMPTY),
        List.of());
  }
}
