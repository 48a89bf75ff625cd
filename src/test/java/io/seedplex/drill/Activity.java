package io.seedplex.drill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * The drill's input: a sequence of interactions with removals mixed in. No event has an id, so only
 * the service's transactions prevent one from being counted twice.
 */
record Activity(List<Step> steps) {
  private static final double REMOVALS = 0.02;
  private static final int LINK_EVERY = 500;

  record Edge(String layer, String source, String target) {}

  /** Adds 1 to the edge's weight, or removes the edge. It may also link its source to a CRM id. */
  record Step(Edge edge, boolean removes, boolean links) {
    String crmId() {
      return "crm-" + edge.source();
    }
  }

  /**
   * Generates three layers in which a few accounts have most of the edges, and many pairs repeat.
   */
  static Activity generate(int interactions, Random random) {
    int accounts = interactions / 20;
    Supplier<String> account = () -> "u" + (int) (accounts * Math.pow(random.nextDouble(), 3));
    return of(
        Stream.generate(() -> new Edge("layer-" + random.nextInt(3), account.get(), account.get()))
            .limit(interactions)
            .toList(),
        random);
  }

  /** Reads tab-separated columns, whose header names source, target and layer among them. */
  static Activity read(Path file, Random random) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        BufferedReader in =
            new BufferedReader(
                new InputStreamReader(
                    file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw, UTF_8))) {
      List<String> header = List.of(requireNonNullElse(in.readLine(), "").split("\t"));
      int[] at = Stream.of("layer", "source", "target").mapToInt(header::indexOf).toArray();
      if (Arrays.stream(at).anyMatch(column -> column < 0)) {
        throw new IOException(file + " needs the tab-separated columns source, target and layer");
      }
      return of(
          in.lines()
              .map(line -> line.split("\t"))
              .map(cells -> new Edge(cells[at[0]], cells[at[1]], cells[at[2]]))
              .toList(),
          random);
    }
  }

  private static Activity of(List<Edge> interactions, Random random) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < interactions.size(); i++) {
      steps.add(new Step(interactions.get(i), false, i % LINK_EVERY == 0));
      if (random.nextDouble() < REMOVALS) {
        steps.add(new Step(interactions.get(random.nextInt(i + 1)), true, false));
      }
    }
    return new Activity(steps);
  }

  /** Returns one of {@code count} equal parts. */
  Activity part(int index, int count) {
    long size = steps.size();
    return new Activity(
        steps.subList((int) (size * index / count), (int) (size * (index + 1) / count)));
  }

  /**
   * Returns the layers' definitions. All share one id space, and their models alternate between IC
   * and LT.
   */
  List<ObjectNode> layers() {
    List<ObjectNode> layers = new ArrayList<>();
    for (String name : steps.stream().map(step -> step.edge().layer()).distinct().toList()) {
      layers.add(
          Json.MAPPER
              .createObjectNode()
              .put("layer", name)
              .put("model", layers.size() % 2 == 0 ? "IC" : "LT")
              .put("direction", "reverse")
              .put("weights", 0.02)
              .put("idSpace", "all"));
    }
    return layers;
  }

  /**
   * Computes the final graph without the service's code, writes it to files, and returns its
   * manifest.
   */
  Path writeSums(Path folder) throws IOException {
    Map<Edge, Integer> weights = new HashMap<>();
    Set<String> links = new LinkedHashSet<>(List.of("layer_a\tid_a\tlayer_b\tid_b"));
    for (Step step : steps) {
      Edge edge = step.edge();
      weights.compute(edge, (same, sum) -> step.removes() ? null : requireNonNullElse(sum, 0) + 1);
      if (step.links()) {
        links.add(String.join("\t", edge.layer(), edge.source(), "crm", step.crmId()));
      }
    }
    Files.write(Files.createDirectories(folder).resolve("overlaps.tsv"), links);
    ObjectNode manifest = Json.MAPPER.createObjectNode().put("overlaps", "overlaps.tsv");
    ArrayNode entries = manifest.putArray("layers");
    for (ObjectNode layer : layers()) {
      String file = "edges-" + entries.size() + ".tsv";
      List<String> rows = new ArrayList<>(List.of("source\ttarget\tweight"));
      weights.forEach(
          (edge, weight) -> {
            if (edge.layer().equals(layer.get("layer").asText())) {
              rows.add(edge.source() + "\t" + edge.target() + "\t" + weight);
            }
          });
      Files.write(folder.resolve(file), rows);
      entries.add(layer.put("edges", file));
    }
    return Files.write(folder.resolve("multiplex.json"), Json.write(manifest));
  }
}
