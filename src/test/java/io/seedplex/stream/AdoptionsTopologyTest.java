package io.seedplex.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.events.Campaign;
import io.seedplex.events.Json;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.Action;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdoptionsTopologyTest {
  private static final String ANN = "{'layer':'x','id':'secret-ann','item':'hat'%s}";

  @Test
  void theEarliestAdoptionCountsAndTheRecordGivesAMissingTime() {
    try (TopologyHarness topology = new TopologyHarness()) {
      long now = topology.clock.millis();
      topology.send(Topic.ADOPTIONS, "{'layer':'crm','id':17,'item':'#Zoë','note':'ignored'}");
      topology.send(
          Topic.ADOPTIONS,
          ANN.formatted(",'time':9"),
          ANN.formatted(",'time':'1970-01-01T00:00:00.007Z'"));
      topology.send(Topic.EVENTS, ANN.formatted(",'time':8,'type':'adoption'"));

      assertThat(adoptions(topology)).containsExactly("crm 17 #Zoë " + now, "x secret-ann hat 7");
      assertThat(topology.export().layers()).as("an adoption creates no layer").isEmpty();
      assertThat(topology.meters.counter("seedplex.events", "type", "adoption").count())
          .isEqualTo(4);
    }
  }

  @Test
  void repeatsAndErasedIdsAreSkippedAndBadEventsAreRefusedAlone() {
    try (TopologyHarness topology = new TopologyHarness()) {
      topology.send(Topic.ACCOUNTS, "{'layer':'x','id':'gone','op':'erase'}");
      topology.send(
          Topic.ADOPTIONS,
          ANN.formatted(",'time':5,'eventId':1"),
          ANN.formatted(",'time':4,'eventId':1"),
          "{'layer':'x','id':'gone','item':'hat'}",
          "[{'layer':'x','id':'bo'},{'layer':'y','id':'bo','item':'hat','time':6,'eventId':1}]",
          ANN.formatted(",'time':'noon'"),
          ANN.formatted(",'time':1.5"),
          ANN.replace("hat", "h".repeat(1025)).formatted(""));

      assertThat(adoptions(topology)).containsExactly("x secret-ann hat 5", "y bo hat 6");
      assertThat(topology.skipped("repeat")).isOne();
      assertThat(topology.skipped("erased")).isOne();
      assertThat(topology.deadLetterReasons())
          .satisfiesExactly(
              reason -> assertThat(reason).contains("needs the field item"),
              reason -> assertThat(reason).contains("time must be ISO 8601"),
              reason -> assertThat(reason).contains("time must be text or a whole number"),
              reason -> assertThat(reason).contains("item is longer than the limit"));
    }
  }

  @ParameterizedTest
  @CsvSource({"2d,false", "forever,true"})
  void retentionRunsFromTheArrivalAndNotFromTheAdoption(String retention, boolean stays) {
    try (TopologyHarness topology =
        new TopologyHarness(Map.of("seedplex.adoptions.retention", retention))) {
      topology.send(Topic.ADOPTIONS, ANN.formatted(",'time':1"));
      topology.advance(Duration.ofHours(47));
      topology.send(Topic.ADOPTIONS, "{'layer':'x','id':'bo','item':'hat','time':2}");
      assertThat(adoptions(topology)).hasSize(2);

      topology.clock.advance(Duration.ofHours(1));
      assertThat(adoptions(topology)).as("even before it is purged").hasSize(stays ? 2 : 1);
      topology.runFor(Duration.ofHours(13), Duration.ofMinutes(30));
      assertThat(topology.stored().contains("secret-ann")).isEqualTo(stays);
    }
  }

  @Test
  void erasuresDoNotHoldUpTheRetention() {
    try (TopologyHarness topology =
        new TopologyHarness(Map.of("seedplex.adoptions.retention", "2d"))) {
      topology.send(Topic.ADOPTIONS, ANN.formatted(""));
      for (int day = 0; day < 3; day++) {
        topology.send(Topic.ACCOUNTS, "{'layer':'x','id':'other%s','op':'erase'}".formatted(day));
        topology.runFor(Duration.ofDays(1), Duration.ofHours(2));
      }
      assertThat(topology.stored()).doesNotContain("secret-ann");
    }
  }

  @Test
  void erasingAPersonFindsTheirAdoptionsInADroppedLayerOfTheirIdSpace() {
    try (TopologyHarness topology = new TopologyHarness()) {
      topology.send(
          Topic.LAYERS, "{'layer':'x','idSpace':'site'}", "{'layer':'y','idSpace':'site'}");
      topology.send(
          Topic.ADOPTIONS, ANN.formatted(""), "{'layer':'x','id':'bo','item':'hat','time':2}");
      topology.send(Topic.LAYERS, "{'layer':'x','op':'remove'}");
      topology.send(
          Topic.ACCOUNTS, "{'layer':'y','id':'secret-ann','op':'erase','scope':'person'}");
      topology.send(Topic.ADOPTIONS, ANN.formatted(""));

      assertThat(adoptions(topology)).containsExactly("x bo hat 2");
    }
  }

  @Test
  void aJobThatChoosesSeedsNeitherWaitsForAdoptionsNorRunsAgainForThem() {
    try (TopologyHarness topology = new TopologyHarness()) {
      topology.edges("x", "a b");
      topology.request(
          new Action.PutCampaign(
              Campaign.parse("c", Json.MAPPER.createObjectNode().put("schedule", "1m"))));
      topology.runFor(Duration.ofMinutes(2), Duration.ofMinutes(1));
      assertThat(topology.awaitedTopics).contains(Topic.EDGES).doesNotContain(Topic.ADOPTIONS);

      topology.send(Topic.ADOPTIONS, ANN.formatted(""));
      topology.runFor(Duration.ofMinutes(2), Duration.ofMinutes(1));
      assertThat(topology.jobs()).hasSize(1);

      topology.export();
      assertThat(topology.awaitedTopics).contains(Topic.ADOPTIONS);
    }
  }

  private static List<String> adoptions(TopologyHarness topology) {
    List<String> all = new ArrayList<>();
    topology
        .export()
        .adoptions()
        .forEach(
            (account, item, time) ->
                all.add(account.layer() + " " + account.id() + " " + item + " " + time));
    return all;
  }
}
