package io.seedplex.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.graph.Edges;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.wire.StatusKey;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import io.seedplex.model.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EventsTopologyTest {
  private static final String GOOD = "{'layer':'x','source':'a','target':'b'}";

  @Property(tries = 10, seed = "3")
  void theStoresMatchPlainMapsUnderRandomEvents(@ForAll long seed) {
    PlainGraph plain = new PlainGraph(seed);
    try (Rig rig = new Rig(Map.of("seedplex.store.purge-delay", "1s"))) {
      for (int round = 0; round < 4; round++) {
        for (int record = 0; record < 8; record++) {
          rig.send(
              Topic.EVENTS,
              Stream.generate(plain::next).limit(12).collect(Collectors.joining(",", "[", "]")));
          rig.advance(Duration.ofMillis(700));
        }
        assertSame(rig.export(), plain);
      }
      assertThat(rig.reasons()).isEmpty();
    }
  }

  /** The driver commits after each record, and no time passes that would send the pack on. */
  @Test
  void eachCommitLogsTheWholeOpenPack() {
    try (Rig rig = new Rig()) {
      List<String> ids = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        ids.add("<" + i + ">");
        rig.pipe(
            Topic.EDGES,
            GOOD.replace("'b'", "'" + ids.get(i) + "'").replace('\'', '"').getBytes(UTF_8));
        assertThat(rig.lastLogged("intake")).contains(ids);
      }
    }
  }

  private static void assertSame(Multiplex stored, PlainGraph plain) {
    Map<String, Map<List<String>, Double>> edges = new HashMap<>();
    stored.layers().forEach(layer -> edges.put(layer.name(), Edges.of(layer.edges())));
    Stream.of(edges, plain.edges).forEach(layers -> layers.values().removeIf(Map::isEmpty));
    assertThat(edges).isEqualTo(plain.edges);
    Set<Set<AccountId>> links = new HashSet<>();
    stored.identities().forEachLink((a, b) -> links.add(Set.of(a, b)));
    assertThat(links).isEqualTo(plain.links);
    Map<AccountId, Attributes> attributes = new HashMap<>();
    stored.identities().forEachAttributes(attributes::put);
    assertThat(attributes).isEqualTo(plain.attributes);
  }

  @Test
  void oneBadEventInAnArrayCostsOnlyItself() {
    try (Rig rig = new Rig()) {
      byte[] array =
          ("["
                  + GOOD
                  + ",{'layer':'x','source':'?','target':'c'},{'layer':'x',oops},7,{'layer':'x','source':'],','target':'d'}]")
              .replace('\'', '"')
              .getBytes(UTF_8);
      array[new String(array, UTF_8).indexOf('?')] = (byte) 0xFF;

      rig.pipe(Topic.EDGES, array);
      rig.pipe(Topic.EDGES, null);
      rig.send(
          Topic.EDGES,
          "{'layer':'x','source':'a','target':'a'}",
          "{'layer':'ghost','source':'a','target':'b','op':'remove'}",
          "");

      assertThat(rig.export().layers())
          .singleElement()
          .satisfies(
              layer ->
                  assertThat(Edges.of(layer.edges()))
                      .containsOnlyKeys(List.of("a", "b"), List.of("],", "d")));
      assertThat(rig.reasons())
          .satisfiesExactly(
              reason -> assertThat(reason).contains("UTF-8"),
              reason -> assertThat(reason).contains("not valid JSON"),
              reason -> assertThat(reason).contains("JSON object"),
              reason -> assertThat(reason).contains("empty"));
      assertThat(rig.records(Topic.DEAD_LETTERS).get(1).value())
          .asString()
          .isEqualTo("{\"layer\":\"x\",oops}");
      assertThat(rig.skipped("null")).isOne();
      assertThat(rig.skipped("loop")).isOne();
    }
  }

  @Test
  void aDeadLetterSaysWhereItCameFromAndThatItWasCut() {
    try (Rig rig = new Rig()) {
      rig.send(Topic.OVERLAPS, "[]", "x".repeat(2_000_000));

      Map<String, String> headers = new HashMap<>();
      rig.records(Topic.DEAD_LETTERS)
          .get(0)
          .headers()
          .forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
      assertThat(headers)
          .containsAllEntriesOf(
              Map.of(
                  "seedplex-topic",
                  "seedplex.overlaps",
                  "seedplex-partition",
                  "0",
                  "seedplex-offset",
                  "1",
                  "seedplex-truncated",
                  "2000000",
                  "ce_type",
                  "io.seedplex.dead-letter"));
      assertThat(rig.records(Topic.DEAD_LETTERS).get(0).value()).hasSizeLessThan(1_000_000);
    }
  }

  @Test
  void anUndeclaredLayerThatIsEmptyAgainLeavesNoTraceInTheFingerprint() {
    try (Rig rig = new Rig()) {
      rig.send(Topic.EDGES, GOOD);
      JsonNode before = rig.result("{'seedCount':1}").get("snapshot");
      rig.send(Topic.EDGES, GOOD.replace('x', 'y'), GOOD.replace("'x'", "'y','op':'remove'"));

      assertThat(rig.result("{'seedCount':1}").get("snapshot")).isEqualTo(before);
    }
  }

  @Test
  void aLayerPastTheLimitIsRefusedUntilAnotherGoes() {
    try (Rig rig = new Rig()) {
      rig.send(
          Topic.LAYERS,
          IntStream.range(0, Limits.LAYERS)
              .mapToObj(i -> "{'layer':'n" + i + "'}")
              .collect(Collectors.joining(",", "[", "]")));
      rig.send(Topic.EDGES, GOOD);
      assertThat(rig.reasons()).singleElement().asString().contains("limit of 256 layers");

      rig.send(Topic.LAYERS, "{'layer':'n0','op':'remove'}");
      rig.pipe(Topic.EDGES, rig.records(Topic.DEAD_LETTERS).get(0).value());
      rig.send(Topic.EDGES);
      assertThat(rig.status(StatusKey.Kind.LAYER)).containsKey("x").doesNotContainKey("n0");
    }
  }

  @Test
  void aRepeatIsSkippedWithinTheWindowAndItsSpaceIsBounded() {
    try (Rig rig = new Rig(Map.of("seedplex.events.id-window", "1000"))) {
      sendAdds(rig, "x", 0, 1000);
      sendAdds(rig, "x", 0, 1000);
      sendAdds(rig, "y", 0, 1);
      assertThat(rig.export().layers())
          .extracting(layer -> layer.edges().weight(0))
          .containsExactly(1000.0, 1.0);

      sendAdds(rig, "x", 1000, 20_000);
      sendAdds(rig, "x", 19_000, 20_000);
      assertThat(rig.skipped("repeat")).isEqualTo(2000);
      assertThat(rig.stored().split("seen/")).hasSizeLessThanOrEqualTo(4);
      sendAdds(rig, "x", 0, 1);
      assertThat(rig.export().layers().get(0).edges().weight(0)).isEqualTo(20_001);
    }
  }

  private static void sendAdds(Rig rig, String layer, int from, int to) {
    rig.send(
        Topic.EDGES,
        IntStream.range(from, to)
            .mapToObj(
                id ->
                    "{'layer':'%s','source':'a','target':'b','op':'add','eventId':%d}"
                        .formatted(layer, id))
            .collect(Collectors.joining(",", "[", "]")));
  }
}
