package io.seedplex.stream.coordinator.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The results that are kept: each retained job's, and each campaign's latest. */
public final class ResultStore {
  private final CoordinatorContext context;
  private final ErasedIds erased;
  private final Set<String> campaigns = new HashSet<>();

  public ResultStore(CoordinatorContext context, ErasedIds erased) {
    this.context = context;
    this.erased = erased;
    context
        .store()
        .forEach(
            CoordinatorContext.key(StatusKey.Kind.SEEDS, ""),
            (campaign, json) -> campaigns.add(campaign));
  }

  /** Those that have a latest result. */
  public Set<String> campaigns() {
    return Collections.unmodifiableSet(campaigns);
  }

  byte @Nullable [] latest(String campaign) {
    return context.status(StatusKey.Kind.SEEDS, campaign);
  }

  /** Keeps a job's result, and publishes it as its campaign's latest if asked. */
  void add(Job job, byte[] json, boolean publish) {
    byte[] result = erased.isEmpty() ? json : requireNonNullElse(redactor().ofResult(json), json);
    context.putStatus(StatusKey.Kind.RESULT, job.id(), result);
    if (publish) {
      setLatest(job.campaign(), result, "result");
    }
  }

  void deleteOfJob(String job) {
    context.removeStatus(StatusKey.Kind.RESULT, job);
  }

  public void deleteLatest(String campaign) {
    campaigns.remove(campaign);
    context.removeStatus(StatusKey.Kind.SEEDS, campaign);
    context.forwarder().send(Topic.SEEDS, campaign.getBytes(UTF_8), null);
  }

  /**
   * A latest result that held an erased id is published again, so that compaction drops the old.
   */
  public void redact() {
    redacted(StatusKey.Kind.RESULT)
        .forEach((job, json) -> context.putStatus(StatusKey.Kind.RESULT, job, json));
    redacted(StatusKey.Kind.SEEDS)
        .forEach((campaign, json) -> setLatest(campaign, json, "result.redacted"));
  }

  private Map<String, byte[]> redacted(StatusKey.Kind kind) {
    Map<String, byte[]> changed = new LinkedHashMap<>();
    context
        .store()
        .forEach(
            CoordinatorContext.key(kind, ""),
            (name, json) -> {
              byte[] redacted = redactor().ofResult(json);
              if (redacted != null) {
                changed.put(name, redacted);
              }
            });
    return changed;
  }

  private Redactor redactor() {
    return new Redactor(erased::isErased);
  }

  private void setLatest(String campaign, byte[] json, String type) {
    campaigns.add(campaign);
    context.putStatus(StatusKey.Kind.SEEDS, campaign, json);
    context.forwarder().publish(Topic.SEEDS, campaign, type, json);
  }
}
