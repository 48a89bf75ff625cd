package io.seedplex.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.model.Keyword;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** The key of a record on the status topic. The coordinator's store uses the same keys. */
public record StatusKey(Kind kind, String name) {
  /** Writes a key as {@code kind/name} in UTF-8. */
  public static final Serde<StatusKey> SERDE =
      Serdes.serdeFrom(
          (topic, key) -> key.text().getBytes(UTF_8), (topic, bytes) -> fromBytes(bytes));

  /** What the record's value is. The names, in lower case, are a stored format. */
  public enum Kind implements Keyword {
    /** A {@link Job}, under its id. */
    JOB,
    /** A job's command, under the job's id. */
    JOB_COMMAND,
    /** A job's result, under the job's id. */
    RESULT,
    /** A campaign's latest result, under the campaign's name. */
    SEEDS,
    /** A {@link LayerStatus}. */
    LAYER,
    /** A {@link CampaignStatus}. */
    CAMPAIGN,
    /** A {@link CampaignRuns}, under the campaign's name. */
    RUNS,
    /** The report on the learned strengths that are in use. The key's name is empty. */
    FIT,
    /** An {@link OutcomeStatus}, under the campaign's name. */
    OUTCOME,
    /**
     * The latest {@link Receipt}. The key's name is always empty, so compaction removes all earlier
     * ones.
     */
    RECEIPT
  }

  public static StatusKey fromBytes(byte[] bytes) {
    String[] parts = new String(bytes, UTF_8).split("/", 2);
    return new StatusKey(
        Keyword.parse(Kind.class, "a key on the status topic", parts[0]), parts[1]);
  }

  public String text() {
    return kind.word() + "/" + name;
  }
}
