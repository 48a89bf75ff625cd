package io.seedplex.kafka.message;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.seedplex.events.Campaign;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Message.Request} asks the coordinator to do. The names of the records and their
 * fields are a stored format.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "action")
public sealed interface Action {
  /** Queues a job. */
  record Submit(Job.Kind kind, Command command) implements Action {}

  /**
   * Queues the job that works out a campaign's {@link OutcomeStatus outcome}, or shares one that is
   * still queued and has the same {@code since}. It is refused as a conflict while the campaign has
   * any other such job.
   *
   * @param since the time from which adoptions count; null for that of the latest result
   */
  record ComputeOutcome(String campaign, @Nullable Instant since) implements Action {}

  /** Cancels a job that is queued or running. */
  record Cancel(String job) implements Action {}

  /** Declares or replaces a standing campaign. */
  record PutCampaign(Campaign campaign) implements Action {}

  /** Deletes a campaign's schedule and latest result, and cancels its unfinished jobs. */
  record DeleteCampaign(String name) implements Action {}

  /** Replaces the campaigns that were declared in the settings with these. */
  record Configure(List<Campaign> campaigns) implements Action {}

  /**
   * Changes nothing. Its receipt comes once the coordinator has applied all input that was
   * committed on these topics before the request.
   */
  record CatchUp(List<Topic> topics) implements Action {}
}
