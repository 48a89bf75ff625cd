package io.seedplex.status;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.LayerStatus;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gauges of the cluster's status. Every instance reports the same values. */
public final class StatusMeters {
  /** Campaigns are named by users, so only this many get series: standing ones, then the newest. */
  private static final int MAX_CAMPAIGNS = 100;

  private final Clock clock;
  private final MultiGauge accounts;
  private final MultiGauge edges;
  private final MultiGauge reach;
  private final MultiGauge age;
  private final MultiGauge overdue;
  private final AtomicLong queued = new AtomicLong();

  public StatusMeters(MeterRegistry registry, Clock clock) {
    this.clock = clock;
    accounts =
        MultiGauge.builder("seedplex.layer.accounts")
            .description("Accounts in a layer")
            .register(registry);
    edges =
        MultiGauge.builder("seedplex.layer.edges")
            .description("Stored edges in a layer")
            .register(registry);
    reach =
        MultiGauge.builder("seedplex.campaign.reach")
            .description("Reach of a campaign's latest result")
            .baseUnit("people")
            .register(registry);
    age =
        MultiGauge.builder("seedplex.campaign.age")
            .description("Age of a campaign's latest result")
            .baseUnit("seconds")
            .register(registry);
    overdue =
        MultiGauge.builder("seedplex.campaign.overdue")
            .description(
                "Time since a standing campaign's result should have been renewed or confirmed")
            .baseUnit("seconds")
            .register(registry);
    Gauge.builder("seedplex.queue.depth", queued::get)
        .description("Jobs that wait to run")
        .register(registry);
  }

  public synchronized void update(ClusterStatus status) {
    Instant now = clock.instant();
    queued.set(status.jobs().stream().filter(job -> job.state() == Job.State.QUEUED).count());
    Map<String, LayerStatus> layers =
        status.layers().stream()
            .collect(Collectors.toMap(layer -> layer.definition().layer(), layer -> layer));
    set(accounts, "layer", layers.entrySet().stream(), LayerStatus::accounts);
    set(edges, "layer", layers.entrySet().stream(), LayerStatus::edges);
    List<Map.Entry<String, ClusterStatus.LatestResult>> shown =
        status.latestResults().entrySet().stream()
            .sorted(
                Comparator.comparing(
                        (Map.Entry<String, ClusterStatus.LatestResult> each) ->
                            status.campaigns().containsKey(each.getKey()))
                    .thenComparing(each -> each.getValue().createdAt())
                    .reversed())
            .limit(MAX_CAMPAIGNS)
            .toList();
    set(reach, "campaign", shown.stream(), ClusterStatus.LatestResult::reach);
    set(age, "campaign", shown.stream(), latest -> secondsSince(latest.createdAt(), now));
    set(
        overdue,
        "campaign",
        status.campaigns().entrySet().stream().limit(MAX_CAMPAIGNS),
        campaign -> secondsSince(campaign.dueAt(), now));
  }

  private static <T> void set(
      MultiGauge gauge,
      String label,
      Stream<Map.Entry<String, T>> entries,
      ToDoubleFunction<T> value) {
    gauge.register(
        entries
            .<MultiGauge.Row<?>>map(
                each ->
                    MultiGauge.Row.of(
                        Tags.of(label, each.getKey()), value.applyAsDouble(each.getValue())))
            .toList(),
        true);
  }

  private static double secondsSince(Instant then, Instant now) {
    return then.isAfter(now) ? 0 : Duration.between(then, now).toMillis() / 1000.0;
  }
}
