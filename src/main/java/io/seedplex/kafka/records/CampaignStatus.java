package io.seedplex.kafka.records;

import io.seedplex.events.Campaign;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A standing campaign as the coordinator knows it.
 *
 * @param fromSettings true if it goes once the settings no longer name it
 * @param upToDateAt when its latest result was last known to hold for the graph
 * @param dueAt the first scheduled time since then, or since it was declared
 */
public record CampaignStatus(
    Campaign campaign,
    boolean fromSettings,
    Instant nextRunAt,
    @Nullable Instant upToDateAt,
    Instant dueAt) {
  public CampaignStatus scheduledFor(Instant next) {
    return new CampaignStatus(campaign, fromSettings, next, upToDateAt, dueAt);
  }

  public CampaignStatus confirmed(Instant now) {
    return new CampaignStatus(campaign, fromSettings, nextRunAt, now, nextRunAt);
  }
}
