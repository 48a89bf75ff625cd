package io.seedplex.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.model.Keyword;

/** The key of a record on the status topic. */
public record StatusKey(Kind kind, String name) {
  /** What the record holds. The words are the stored form. */
  public enum Kind implements Keyword {
    /** A {@link Job}, by id. */
    JOB,
    /** A job's result, by id. */
    RESULT,
    /** A campaign's latest result. */
    SEEDS,
    /** A {@link LayerStatus}. */
    LAYER,
    /** A {@link CampaignStatus}. */
    CAMPAIGN,
    /** The latest {@link Receipt}. It has no name, and so compaction keeps no older one. */
    RECEIPT
  }

  public static StatusKey of(byte[] bytes) {
    String[] parts = new String(bytes, UTF_8).split("/", 2);
    return new StatusKey(
        Keyword.parse(Kind.class, "a key on the status topic", parts[0]), parts[1]);
  }

  public String text() {
    return kind.word() + "/" + name;
  }

  public byte[] bytes() {
    return text().getBytes(UTF_8);
  }
}
