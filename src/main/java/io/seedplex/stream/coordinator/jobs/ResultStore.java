package io.seedplex.stream.coordinator.jobs;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import io.seedplex.stream.processor.TypedTopic;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The store of results: that of each retained job, and the latest of each campaign. It also writes
 * them to the status and seeds topics. Only the stream thread uses it.
 */
public final class ResultStore {
  private final CoordinatorContext context;
  private final ErasedIds erased;
  private final Redactor redactor;
  private final Set<String> campaigns;

  public ResultStore(CoordinatorContext context, ErasedIds erased) {
    this.context = context;
    this.erased = erased;
    redactor = new Redactor(erased);
    campaigns =
        new HashSet<>(context.store().keys(CoordinatorContext.key(StatusKey.Kind.SEEDS, "")));
  }

  /** Returns the names of the campaigns that have a latest result. */
  public Set<String> campaigns() {
    return Collections.unmodifiableSet(campaigns);
  }

  byte @Nullable [] latest(String campaign) {
    return context.status(StatusKey.Kind.SEEDS, campaign);
  }

  /** Stores a job's result. If {@code publish} is set, it also becomes its campaign's latest. */
  void add(Job job, byte[] json, boolean publish) {
    byte[] result = erased.isEmpty() ? json : requireNonNullElse(redactor.ofResult(json), json);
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
    context.forwarder().send(TypedTopic.SEEDS, campaign, null);
  }

  /**
   * Removes erased ids from all results. A campaign's latest result that held one is published
   * again, so that compaction removes the old record from the seeds topic.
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
              byte[] redacted = redactor.ofResult(json);
              if (redacted != null) {
                changed.put(name, redacted);
              }
            });
    return changed;
  }

  private void setLatest(String campaign, byte[] json, String type) {
    campaigns.add(campaign);
    context.putStatus(StatusKey.Kind.SEEDS, campaign, json);
    context.forwarder().publish(TypedTopic.SEEDS, campaign, type, json);
  }
}
