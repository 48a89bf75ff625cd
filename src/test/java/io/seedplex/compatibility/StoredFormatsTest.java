package io.seedplex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.CommandOptions;
import io.seedplex.Seedplex;
import io.seedplex.events.Json;
import io.seedplex.files.Inputs;
import io.seedplex.files.ManifestWriter;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.wire.Format;
import io.seedplex.kafka.wire.Job;
import io.seedplex.kafka.wire.Message;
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
@MethodSource("io.seedplex.compatibility.Sample#all")
class StoredFormatsTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Sample sample;

  @TempDir Path scratch;

  StoredFormatsTest(Sample sample) {
    this.sample = sample;
  }

  @Test
  void theStoresGoOnFromTheMiddleOfAJob() throws IOException {
    try (Replica replica = resume(sample.stores())) {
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
    try (Replica replica = resume(sample.stores())) {
      Entry redacted = replica.latest(Topic.SEEDS).get("spring");
      assertThat(redacted.value())
          .contains("\"ann\"", "\"erasedSeeds\":1")
          .doesNotContain("\"late\"");

      String linkedId = "{'layer':'forum','source':'66','target':'17'}";
      replica.send(Topic.EDGES, linkedId);
      replica.send(Topic.EDGES, "{'layer':'sms','source':'gone','target':'bo'}");
      replica.send(Topic.EDGES, Story.ADD);
      assertThat(replica.fingerprint()).isEqualTo(sample.fingerprint());

      replica.send(Topic.ACCOUNTS, "{'layer':'mail','id':'gone','op':'restore','scope':'person'}");
      replica.send(Topic.EDGES, linkedId);
      assertThat(replica.fingerprint()).isNotEqualTo(sample.fingerprint());
    }
  }

  @Test
  void jobsResultsAndCampaignsAreRemembered() throws IOException {
    try (Replica replica = resume(sample.stores())) {
      replica.send(Topic.COMMANDS, Story.FIRST_COMMAND);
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
      assertThat(replica.result(Story.scheduledJob(replica).id()).get("seeds")).hasSize(2);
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
    try (Replica replica = new Replica(scratch)) {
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
              Inputs.read(sample.folder().resolve(Sample.EXPORT)).layers().stream()
                  .collect(Collectors.toMap(layer -> layer.name(), layer -> layer.edges().size())));
    }
  }

  @Test
  void unreadRequestsAreAnswered() throws IOException {
    try (Replica replica = new Replica(scratch)) {
      sample.on(Topic.INBOX).forEach(replica::pipe);

      assertThat(replica.jobs()).containsKeys("evaluated", "export");
      assertThat(replica.latest(Topic.STATUS)).containsKeys("campaign/hourly", "campaign/yearly");
    }
  }

  @Test
  void anExportReadsFromItsFilesAndFromItsTopic() throws IOException {
    Path files = sample.folder().resolve(Sample.EXPORT);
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
    assertThat(Inputs.read(files).erasures()).isNotEmpty().isEqualTo(sent.erasures());
  }

  /**
   * Internal records may change their shape along with the format version. Published ones never.
   */
  @Test
  void everyKeyHeaderAndFieldIsStillWritten() throws IOException {
    List<Entry> frozen = new ArrayList<>(sample.on(Topic.SEEDS, Topic.JOBS, Topic.DEAD_LETTERS));
    if (sample.stores().get(0).valueBytes()[0] == Format.VERSION) {
      frozen.addAll(sample.stores());
      frozen.addAll(sample.on(Topic.STATUS, Topic.WORK, Topic.CALLS, Topic.INBOX, Topic.EXPORTS));
    }
    Set<String> gone = Shapes.of(frozen);
    try (Replica replica = new Replica(scratch)) {
      gone.removeAll(Shapes.of(Story.tell(replica)));
      gone.removeAll(Shapes.of(replica.records()));
    }
    assertThat(gone).isEmpty();
  }

  @Test
  void aLaterFormatIsRefusedInEveryKindOfStoredRecord() throws IOException {
    Map<String, Entry> kinds = new TreeMap<>();
    List<Entry> stores = sample.stores();
    stores.forEach(
        entry -> kinds.put(entry.key().contains("/") ? entry.kind() : entry.key(), entry));

    assertThat(kinds.values())
        .allSatisfy(
            entry -> {
              List<Entry> changed =
                  stores.stream().map(each -> each == entry ? ofALaterFormat(each) : each).toList();
              assertRefused(
                  entry.place() + " " + entry.key(),
                  () -> {
                    try (Replica replica = resume(changed)) {
                      replica.result("waiting");
                      replica.advance(Duration.ofHours(1));
                    }
                  });
            });
  }

  @Test
  void aLaterFormatIsRefusedOnEveryTopicThatTheStreamReads() throws IOException {
    for (Topic topic : List.of(Topic.LOG, Topic.WORK, Topic.CALLS, Topic.INBOX)) {
      Entry record = ofALaterFormat(sample.on(topic).get(0));
      try (Replica replica = new Replica(scratch)) {
        assertRefused(topic.name(), () -> replica.pipe(record));
      }
    }
  }

  private Replica resume(List<Entry> stores) throws IOException {
    Replica replica = new Replica(scratch, stores, Story.LENGTH);
    try {
      replica.advance(SECOND);
      return replica;
    } catch (RuntimeException e) {
      replica.close();
      throw e;
    }
  }

  private void assertReplays(List<Entry> records, int refused) throws IOException {
    try (Replica replica = new Replica(scratch)) {
      records.forEach(replica::pipe);

      assertThat(replica.fingerprint()).isEqualTo(sample.fingerprint());
      assertThat(replica.jobs().get("waiting").state()).isEqualTo(Job.State.DONE);
      assertThat(replica.on(Topic.DEAD_LETTERS)).hasSize(refused);
    }
  }

  private static void assertRefused(String what, ThrowingCallable call) {
    assertThatThrownBy(call, what)
        .hasStackTraceContaining("unknown format version " + (Format.VERSION + 1))
        .hasStackTraceContaining("run the release that wrote it");
  }

  private static Entry ofALaterFormat(Entry entry) {
    return new Entry(
        entry.place(), entry.key(), (char) (Format.VERSION + 1) + entry.value().substring(1), null);
  }

  private static Entry last(List<Entry> records, String key) {
    return records.stream()
        .filter(record -> key.equals(record.key()))
        .reduce((first, second) -> second)
        .orElseThrow();
  }
}
