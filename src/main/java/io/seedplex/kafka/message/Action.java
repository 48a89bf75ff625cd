package io.seedplex.kafka.message;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.seedplex.events.Campaign;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import java.util.List;

/** What a {@link Message.Request} asks of the coordinator. The names are the stored form. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "action")
public sealed interface Action {
  /** Queues a job. */
  record Submit(Job.Kind kind, Command command) implements Action {}

  /** Ends a job that is waiting or running. */
  record Cancel(String job) implements Action {}

  /** Declares or replaces a standing campaign. */
  record PutCampaign(Campaign campaign) implements Action {}

  /** Deletes a campaign's schedule, jobs in progress and latest result. */
  record DeleteCampaign(String name) implements Action {}

  /** Makes these the campaigns that come from the settings. */
  record Configure(List<Campaign> campaigns) implements Action {}

  /** Nothing, but its receipt waits for the input that was committed on these topics before it. */
  record CatchUp(List<Topic> topics) implements Action {}
}
