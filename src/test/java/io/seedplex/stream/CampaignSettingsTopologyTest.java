package io.seedplex.stream;

import static io.seedplex.stream.TopologyHarness.seedIds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Campaign;
import io.seedplex.events.Json;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.CampaignRuns;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.Receipt;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.model.Limits;
import io.seedplex.settings.Keys;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A campaign's own settings, what jobs inherit from them, and what is kept of its runs. */
class CampaignSettingsTopologyTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private TopologyHarness topology;

  /** Starts on a graph in which the best seeds are ann, bob, cyd and dee, in this order. */
  private void start(Map<String, String> settings) {
    topology = new TopologyHarness(settings);
    topology.edges(
        "x",
        "ann a1, ann a2, ann a3, ann a4, ann a5, bob b1, bob b2, bob b3, bob b4, "
            + "cyd c1, cyd c2, cyd c3, dee d1, dee d2");
  }

  @AfterEach
  void close() {
    topology.close();
  }

  @Test
  void aPatchStartsFromTheResultAndTheScheduleKeepsIt() {
    start(Map.of());
    assertThat(patch("{}").refused()).isEqualTo(RefusedException.Reason.NOT_FOUND);
    topology.result("{'campaign':'spring','seedCount':1,'exclude':" + named("ann") + "}");

    patch("{'command':{'include':" + named("dee") + ",'seedCount':2}}");
    tick();
    assertThat(seeds()).as("without a schedule, nothing runs").containsExactly("bob");
    patch("{'schedule':'1m'}");
    tick();
    assertThat(seeds()).containsExactly("dee", "bob");

    patch("{'schedule':null,'command':{'exclude':null}}");
    tick();
    assertThat(seeds()).containsExactly("dee", "bob");
    assertThat(seedIds(inherit(""))).containsExactly("dee", "ann");

    patch("{'command':{'estimator':'simulation'}}");
    assertThat(patch("{'command':{'layerAlgorithm':'imm'}}").refused())
        .isEqualTo(RefusedException.Reason.INVALID);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anInheritingJobAddsExclusionsForItselfAlone(boolean hasSettings) {
    start(Map.of());
    topology.result("{'campaign':'spring','seedCount':1,'exclude':" + named("ann") + "}");
    if (hasSettings) {
      patch("{}");
    }
    JsonNode added = inherit(",'exclude':" + named("bob"));
    assertThat(seedIds(added)).containsExactly("cyd");
    assertThat(drops(added)).isEmpty();

    JsonNode next = inherit(",'exclude':null");
    assertThat(seedIds(next)).containsExactly("bob");
    assertThat(drops(next)).singleElement().asString().endsWith("last had: 1 entry of exclude");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSeedCountThatWasOnlyFilledInIsNotInherited(boolean hasSettings) {
    start(Map.of());
    topology.result("{'campaign':'spring'}");
    if (hasSettings) {
      patch("{'command':{'hops':2,'dryRun':true}}");
    }
    JsonNode command = inherit(",'maxCost':12").get("command");
    assertThat(command.has("seedCount")).isFalse();
    assertThat(command.get("dryRun").asBoolean()).isFalse();

    put("{'schedule':null,'command':{'seedCount':10}}");
    assertThat(inherit(",'maxCost':12").at("/command/seedCount").asInt()).isEqualTo(10);
  }

  @Test
  void aJobInheritsFromTheCommandsBeforeItAndIsRepeatedSafely() {
    start(Map.of());
    topology.inputBlocked = true;
    topology.send(
        Topic.COMMANDS,
        "{'campaign':'spring','seedCount':1,'exclude':" + named("ann") + "}",
        "{'id':'job','campaign':'spring','inherit':true,'hops':1}");
    topology.inputBlocked = false;
    topology.runJobs();
    assertThat(seeds()).containsExactly("bob");

    patch("{'command':{'seedCount':2}}");
    topology.run("{'hops':1,'inherit':true,'id':'job','campaign':'spring'}");
    assertThat(topology.deadLetterReasons()).isEmpty();
    assertThat(topology.jobs()).hasSize(2);
  }

  @Test
  void aScheduledRunNeverPublishesOnOutdatedSettings() {
    start(Map.of());
    topology.inputBlocked = true;
    put("{'schedule':'1h','command':{'seedCount':1}}");
    topology.advance(MINUTE);
    patch("{'command':{'exclude':" + named("ann") + "}}");
    topology.inputBlocked = false;
    topology.runJobs();
    assertThat(topology.records(Topic.SEEDS))
        .extracting(record -> seedIds(Json.parse(record.value())))
        .containsExactly(List.of("bob"));
  }

  @Test
  void anInheritingJobNeverPublishesOnOutdatedSettings() {
    start(Map.of());
    put("{'schedule':null,'command':{'seedCount':1}}");
    topology.inputBlocked = true;
    topology.send(Topic.COMMANDS, "{'campaign':'spring','inherit':true}");
    patch("{'command':{'exclude':" + named("ann") + "}}");
    topology.inputBlocked = false;
    topology.runJobs();
    assertThat(seeds()).containsExactly("bob");
  }

  @Test
  void removingTheScheduleCancelsItsRun() {
    start(Map.of());
    topology.inputBlocked = true;
    put("{'schedule':'1h'}");
    topology.advance(MINUTE);
    patch("{'schedule':null,'command':{'seedCount':1}}");
    topology.inputBlocked = false;
    topology.runJobs();
    assertThat(runs().lastJob().state()).isEqualTo(Job.State.CANCELLED);
    assertThat(topology.records(Topic.SEEDS)).isEmpty();
  }

  @Test
  void aPatchThatLosesARefusalIsWarnedOfEvenInsideAll() {
    start(Map.of());
    put(
        "{'schedule':null,'command':{'candidates':{'all':[{'layers':['x']},{'not':"
            + named("ann")
            + "}]}}}");
    patch("{'command':{'candidates':{'all':null,'layers':['x']}}}");
    assertThat(drops(inherit(""))).singleElement().asString().endsWith("candidates.not");
  }

  @Test
  void failuresClearWhenTheLatestResultIsRightAgain() {
    start(Map.of());
    put("{'schedule':'1m'}");
    tick();
    patch("{'command':{'include':" + named("eve") + "}}");
    tick();
    assertThat(runs().failures()).isPositive();
    patch("{'command':{'include':null}}");
    tick();
    assertThat(runs().failures()).isZero();
  }

  @Test
  void aResultWarnsOfTheConstraintsThatItDrops() {
    start(Map.of());
    topology.result("{'campaign':'spring','maxCost':2,'exclude':" + named("ann") + "}");
    put("{'schedule':'1h','command':{'hops':3}}");
    tick();
    assertThat(drops(latest()))
        .containsExactly(
            "this result drops constraints that the campaign last had: exclude, maxCost");
    assertThat(drops(topology.result("{'campaign':'spring','dryRun':true}")))
        .containsExactly("this result drops constraints that the campaign has: hops");

    patch("{'schedule':null,'command':{'converted':" + named("bob") + "}}");
    put("{'schedule':'1h','command':{'hops':3}}");
    patch("{'command':{'seedCount':2}}");
    tick();
    assertThat(drops(latest())).singleElement().asString().endsWith("last had: converted");
    assertThat(drops(inherit(""))).isEmpty();
  }

  @Test
  void failuresAreCountedUntilARunSucceeds() {
    start(Map.of());
    put("{'schedule':'1m','command':{'include':" + named("eve") + "}}");
    topology.runFor(MINUTE.multipliedBy(3), MINUTE);
    topology.result("{'campaign':'spring','dryRun':true}");
    assertThat(runs().failures()).isEqualTo(3);
    assertThat(runs().lastJob().error()).contains("eve");
    assertThat(lastOnJobsTopic(runs().lastJob().id()).at("/command/include/accounts/0/id").asText())
        .isEqualTo("eve");

    topology.edges("x", "eve e1");
    tick();
    assertThat(runs().failures()).isZero();
    assertThat(runs().lastJob().state()).isEqualTo(Job.State.DONE);
  }

  @Test
  void theHistoryIsBoundedAndGoesWithItsCampaign() {
    start(Map.of(Keys.RETAINED_HISTORY.key(), "2"));
    for (int count = 1; count <= 3; count++) {
      topology.result("{'id':'job%d','campaign':'spring','seedCount':%d}".formatted(count, count));
    }
    topology.result("{'campaign':'spring','dryRun':true}");
    JsonNode history = history().answer();
    assertThat(history)
        .extracting(entry -> entry.get("id").asText())
        .containsExactly("job3", "job2");
    assertThat(history.at("/0/changes/added/0/accounts/0/id").asText()).isEqualTo("cyd");
    assertThat(history.at("/1/reach/expected").asDouble()).isEqualTo(11);

    topology.request(new Action.DeleteCampaign("spring"));
    assertThat(history().refused()).isEqualTo(RefusedException.Reason.NOT_FOUND);
    assertThat(topology.storedKeys("")).noneMatch(key -> key.endsWith("/spring"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1000"})
  void aScheduleFollowsTheAdoptersAndSeedsThatItSelects(String gatheredEdges) {
    start(Map.of(Keys.ISF_MAX_EDGES.key(), gatheredEdges, Keys.ADOPTION_RETENTION.key(), "1h"));
    topology.result("{'campaign':'other','seedCount':1}");
    put(
        "{'schedule':'1m','command':{'seedCount':1,'converted':{'items':['offer']},"
            + "'exclude':{'campaigns':['other']}}}");
    tick();
    assertThat(seeds()).containsExactly("bob");
    assertThat(topology.awaitedTopics).contains(Topic.ADOPTIONS);

    topology.result("{'campaign':'other','seedCount':1}");
    topology.runFor(MINUTE.multipliedBy(3), MINUTE);
    assertThat(topology.jobs()).as("the same seeds start no job").hasSize(3);
    topology.send(Topic.ADOPTIONS, "{'layer':'x','id':'bob','item':'unrelated'}");
    topology.runFor(MINUTE.multipliedBy(3), MINUTE);
    assertThat(topology.jobs()).hasSize(4);
    assertThat(history().answer()).as("another item publishes nothing").hasSize(1);

    topology.send(Topic.ADOPTIONS, "{'layer':'x','id':'bob','item':'offer'}");
    tick();
    assertThat(seeds()).containsExactly("cyd");
    topology.result("{'campaign':'other','seedCount':3}");
    tick();
    assertThat(seeds()).containsExactly("dee");
    topology.result("{'campaign':'other','seedCount':1}");
    tick();
    topology.runFor(Duration.ofHours(1), Duration.ofHours(1));
    assertThat(seeds()).as("the adoption has expired").containsExactly("bob");

    topology.request(new Action.DeleteCampaign("other"));
    tick();
    assertThat(runs().lastJob().error()).contains("\"other\", which has no result");
  }

  @Test
  void erasureReachesEveryStoredCommandAndWidensNoSelector() {
    start(Map.of());
    String bob = named("bob");
    String onlyBob = "{'accounts':[{'layer':'x','id':'bob'}],'not':{'tags':['t']}}";
    topology.result("{'campaign':'spring','seedCount':1,'alternates':2}");
    topology.result("{'campaign':'spring','seedCount':2,'audience':{'not':" + named("a1") + "}}");
    topology.result(
        "{'campaign':'plain','seedCount':1,'exclude':{'all':[" + bob + ",{'layers':['x']}]}}");
    topology.result("{'campaign':'plain','inherit':true}");
    put("{'schedule':null,'command':{'exclude':" + bob + "}}");
    put("{'schedule':null,'command':{'candidates':" + onlyBob + "}}");
    Job failed = topology.run("{'campaign':'spring','include':" + bob + ",'exclude':" + bob + "}");
    assertThat(history().answer().toString()).contains("bob");

    topology.send(Topic.ACCOUNTS, "{'op':'erase','layer':'x','id':'bob'}");
    tick();
    assertThat(topology.stored()).doesNotContain("\"bob");
    assertThat(
            Stream.of(StatusKey.Kind.values())
                .flatMap(kind -> topology.status(kind).values().stream()))
        .noneMatch(json -> new String(json, UTF_8).contains("bob"));
    assertThat(lastOnJobsTopic(failed.id()).toString()).doesNotContain("bob");
    assertThat(history().answer().at("/0/changes/erased").asInt()).isOne();

    assertThat(seedIds(inherit(",'dryRun':true"))).as("the only candidate is gone").isEmpty();
    assertThat(seedIds(topology.result("{'campaign':'plain','inherit':true}")))
        .as("the rest of all excludes nobody")
        .containsExactly("ann");
  }

  @Test
  void theReasonsAlternatesAndOldChangesGiveWayInALargeResult() {
    start(Map.of());
    for (int i = 0; i < 1000; i += 100) {
      topology.edges(
          "y",
          IntStream.range(i, i + 100)
              .mapToObj(n -> "%01000d fan%d".formatted(n, n))
              .collect(Collectors.joining(", ")));
    }
    JsonNode large = topology.result("{'layers':['y'],'seedCount':935,'alternates':60}");
    assertThat(large.get("seeds")).hasSize(935).noneMatch(seed -> seed.has("followers"));
    assertThat(large.has("alternates")).isFalse();
    assertThat(Json.write(large).length).isBetween(980_000, Limits.RESULT_BYTES);
    assertThat(large.get("warnings").toString())
        .contains("without included", "alternates are left out");

    topology.result("{'campaign':'spring','layers':['y'],'seedCount':600}");
    topology.result("{'campaign':'spring','layers':['x'],'seedCount':1}");
    topology.result("{'campaign':'spring','layers':['x'],'seedCount':2}");
    JsonNode history = history().answer();
    assertThat(history.at("/0/changes/added")).hasSize(1);
    assertThat(history.at("/1/changes/unlisted/removed").asInt()).isEqualTo(600);
  }

  private static String named(String id) {
    return "{'accounts':[{'layer':'x','id':'" + id + "'}]}";
  }

  private static JsonNode json(String text) {
    return Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }

  private static List<String> drops(JsonNode result) {
    return result
        .get("warnings")
        .valueStream()
        .map(JsonNode::asText)
        .filter(warning -> warning.contains("drops"))
        .toList();
  }

  private void put(String campaign) {
    topology.request(new Action.PutCampaign(Campaign.parse("spring", json(campaign))));
  }

  private Receipt patch(String patch) {
    return topology.request(
        new Action.PatchCampaign("spring", Campaign.checkPatch("spring", json(patch))));
  }

  private JsonNode inherit(String moreFields) {
    return topology.result("{'campaign':'spring','inherit':true" + moreFields + "}");
  }

  private void tick() {
    topology.runFor(MINUTE, MINUTE);
  }

  private JsonNode latest() {
    return Json.parse(topology.status(StatusKey.Kind.SEEDS).get("spring"));
  }

  private List<String> seeds() {
    return seedIds(latest());
  }

  private Receipt history() {
    return topology.request(new Action.ReadHistory("spring"));
  }

  private CampaignRuns runs() {
    return Json.read(topology.status(StatusKey.Kind.RUNS).get("spring"), CampaignRuns.class);
  }

  private JsonNode lastOnJobsTopic(String id) {
    return topology.records(Topic.JOBS).stream()
        .filter(record -> new String(record.key(), UTF_8).equals(id))
        .map(record -> Json.parse(record.value()))
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }
}
