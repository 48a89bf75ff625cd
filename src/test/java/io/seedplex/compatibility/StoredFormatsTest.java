package io.seedplex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.CommandOptions;
import io.seedplex.Seedplex;
import io.seedplex.events.Json;
import io.seedplex.files.ManifestWriter;
import io.seedplex.files.MultiplexReader;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.records.FormatVersion;
import io.seedplex.kafka.records.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's code on what each release stored and published. */
@ParameterizedClass
@MethodSource("io.seedplex.compatibility.ReleaseSample#all")
class StoredFormatsTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final ReleaseSample sample;

  @TempDir Path scratch;

  StoredFormatsTest(ReleaseSample sample) {
    this.sample = sample;
  }

  @Test
  void theStoresGoOnFromTheMiddleOfAJob() throws IOException {
    try (RecordingTopology replica = resume(sample.stores())) {
      JsonNode waiting = replica.result("waiting");

      assertThat(replica.jobs()).containsOnlyKeys("running", "waiting");
      assertThat(replica.jobs().get("running").state()).isEqualTo(Job.State.DONE);
      assertThat(replica.delivered()).hasAtLeastOneElementOfType(Message.Lost.class);
      JsonNode frozen = Json.parse(last(sample.on(Topic.SEEDS), "summer").valueBytes());
      assertThat(waiting.get("command").properties())
          .containsAll(frozen.get("command").properties());
      assertThat(waiting.get("offsets")).isEqualTo(frozen.get("offsets"));
      assertThat(replica.fingerprint()).isEqualTo(sample.fingerprint());
      assertThat(replica.on(Topic.DEAD_LETTERS)).isEmpty();
    }
  }

  @Test
  void erasuresAndEventIdsStillHold() throws IOException {
    try (RecordingTopology replica = resume(sample.stores())) {
      StoredRecord redacted = replica.latest(Topic.SEEDS).get("spring");
      assertThat(redacted.value())
          .contains("\"ann\"", "\"erasedSeeds\":1")
          .doesNotContain("\"late\"");

      String linkedId = "{'layer':'forum','source':'66','target':'17'}";
      replica.send(Topic.EDGES, linkedId);
      replica.send(Topic.EDGES, "{'layer':'sms','source':'gone','target':'bo'}");
      replica.send(Topic.EDGES, SampleScenario.ADD);
      assertThat(replica.fingerprint()).isEqualTo(sample.fingerprint());

      replica.send(Topic.ACCOUNTS, "{'layer':'mail','id':'gone','op':'restore','scope':'person'}");
      replica.send(Topic.EDGES, linkedId);
      assertThat(replica.fingerprint()).isNotEqualTo(sample.fingerprint());
    }
  }

  @Test
  void jobsResultsAndCampaignsAreRemembered() throws IOException {
    try (RecordingTopology replica = resume(sample.stores())) {
      replica.send(Topic.COMMANDS, SampleScenario.FIRST_COMMAND);
      JsonNode next =
          replica.result(
              "next",
              "'campaign':'spring','seedCount':1,'include':{'accounts':[{'layer':'mail','id':'bo'}]}");

      assertThat(replica.jobs())
          .as("the same command starts no second job")
          .doesNotContainKey("first");
      assertThat(replica.on(Topic.DEAD_LETTERS)).as("and is not taken for another").isEmpty();
      assertThat(next.at("/changes/removed").toString()).contains("\"ann\"");

      replica.advance(Duration.ofHours(1));
      assertThat(replica.result(SampleScenario.scheduledJob(replica).id()).get("seeds")).hasSize(2);
    }
  }

  @Test
  void inputEventsAndCommandsMeanTheSame() throws IOException {
    assertReplays(
        sample.on(
            Topic.LAYERS,
            Topic.EDGES,
            Topic.OVERLAPS,
            Topic.ACCOUNTS,
            Topic.EVENTS,
            Topic.COMMANDS),
        1);
  }

  @Test
  void anUnreadLogIsApplied() throws IOException {
    assertReplays(sample.on(Topic.LOG), 0);
  }

  @Test
  void unreadWorkIsApplied() throws IOException {
    try (RecordingTopology replica = new RecordingTopology(scratch)) {
      sample.on(Topic.WORK, Topic.CALLS).forEach(replica::pipe);
      replica.advance(SECOND);

      Map<String, Integer> edges = new HashMap<>();
      for (Message message : replica.delivered()) {
        if (message instanceof Message.Sized size) {
          edges.put(size.layer(), size.edges());
        }
      }
      assertThat(edges)
          .containsAllEntriesOf(
              MultiplexReader.read(sample.folder().resolve(ReleaseSample.EXPORT)).layers().stream()
                  .collect(Collectors.toMap(layer -> layer.name(), layer -> layer.edges().size())));
    }
  }

  @Test
  void unreadRequestsAreAnswered() throws IOException {
    try (RecordingTopology replica = new RecordingTopology(scratch)) {
      sample.on(Topic.INBOX).forEach(replica::pipe);

      assertThat(replica.jobs()).containsKeys("evaluated", "export");
      assertThat(replica.latest(Topic.STATUS)).containsKeys("campaign/hourly", "campaign/yearly");
    }
  }

  @Test
  void anExportReadsFromItsFilesAndFromItsTopic() throws IOException {
    Path files = sample.folder().resolve(ReleaseSample.EXPORT);
    Multiplex sent = WriteSample.exported(sample.on(Topic.EXPORTS));
    ManifestWriter.write(sent, scratch);

    for (Path export : List.of(files, scratch)) {
      assertThat(
              Seedplex.read(export)
                  .solve(new CommandOptions().seedCount(1))
                  .snapshot()
                  .fingerprint())
          .isEqualTo(sample.fingerprint());
    }
    assertThat(MultiplexReader.read(files).erasures()).isNotEmpty().isEqualTo(sent.erasures());
  }

  /**
   * Internal records may change their shape along with the format version. Published ones never.
   */
  @Test
  void everyKeyHeaderAndFieldIsStillWritten() throws IOException {
    List<StoredRecord> frozen =
        new ArrayList<>(sample.on(Topic.SEEDS, Topic.JOBS, Topic.DEAD_LETTERS));
    if (sample.stores().get(0).valueBytes()[0] == FormatVersion.VERSION) {
      frozen.addAll(sample.stores());
      frozen.addAll(sample.on(Topic.STATUS, Topic.WORK, Topic.CALLS, Topic.INBOX, Topic.EXPORTS));
    }
    Set<String> gone = RecordShapes.of(frozen);
    try (RecordingTopology replica = new RecordingTopology(scratch)) {
      gone.removeAll(RecordShapes.of(SampleScenario.tell(replica)));
      gone.removeAll(RecordShapes.of(replica.records()));
    }
    assertThat(gone).isEmpty();
  }

  @Test
  void aLaterFormatIsRefusedInEveryKindOfStoredRecord() throws IOException {
    Map<String, StoredRecord> kinds = new TreeMap<>();
    List<StoredRecord> stores = sample.stores();
    stores.forEach(
        entry -> kinds.put(entry.key().contains("/") ? entry.kind() : entry.key(), entry));

    assertThat(kinds.values())
        .allSatisfy(
            entry -> {
              List<StoredRecord> changed =
                  stores.stream().map(each -> each == entry ? ofALaterFormat(each) : each).toList();
              assertRefused(
                  entry.place() + " " + entry.key(),
                  () -> {
                    try (RecordingTopology replica = resume(changed)) {
                      replica.result("waiting");
                      replica.advance(Duration.ofHours(1));
                    }
                  });
            });
  }

  @Test
  void aLaterFormatIsRefusedOnEveryTopicThatTheStreamReads() throws IOException {
    for (Topic topic : List.of(Topic.LOG, Topic.WORK, Topic.CALLS, Topic.INBOX)) {
      StoredRecord record = ofALaterFormat(sample.on(topic).get(0));
      try (RecordingTopology replica = new RecordingTopology(scratch)) {
        assertRefused(topic.name(), () -> replica.pipe(record));
      }
    }
  }

  private RecordingTopology resume(List<StoredRecord> stores) throws IOException {
    RecordingTopology replica = new RecordingTopology(scratch, stores, SampleScenario.LENGTH);
    try {
      replica.advance(SECOND);
      return replica;
    } catch (RuntimeException e) {
      replica.close();
      throw e;
    }
  }

  private void assertReplays(List<StoredRecord> records, int refused) throws IOException {
    try (RecordingTopology replica = new RecordingTopology(scratch)) {
      records.forEach(replica::pipe);

      assertThat(replica.fingerprint()).isEqualTo(sample.fingerprint());
      assertThat(replica.jobs().get("waiting").state()).isEqualTo(Job.State.DONE);
      assertThat(replica.on(Topic.DEAD_LETTERS)).hasSize(refused);
    }
  }

  private static void assertRefused(String what, ThrowingCallable call) {
    assertThatThrownBy(call, what)
        .hasStackTraceContaining("unknown format version " + (FormatVersion.VERSION + 1))
        .hasStackTraceContaining("run the release that wrote it");
  }

  private static StoredRecord ofALaterFormat(StoredRecord entry) {
    return new StoredRecord(
        entry.place(),
        entry.key(),
        (char) (FormatVersion.VERSION + 1) + entry.value().substring(1),
        null);
  }

  private static StoredRecord last(List<StoredRecord> records, String key) {
    return records.stream()
        .filter(record -> key.equals(record.key()))
        .reduce((first, second) -> second)
        .orElseThrow();
  }
}
