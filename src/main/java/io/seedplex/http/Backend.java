package io.seedplex.http;

import io.seedplex.kafka.EventSender;
import io.seedplex.status.CoordinatorClient;
import io.seedplex.status.DeadLetters;
import io.seedplex.upload.Uploads;
import java.util.Optional;

/** What the routes need from the rest of the instance. */
public interface Backend {
  /** Throws {@link io.seedplex.kafka.UnavailableException} until the instance has reached Kafka. */
  CoordinatorClient coordinator();

  /** Throws {@link io.seedplex.kafka.UnavailableException} until the instance has reached Kafka. */
  EventSender events();

  /** Throws {@link io.seedplex.kafka.UnavailableException} until the instance has reached Kafka. */
  Uploads uploads();

  /** Throws {@link io.seedplex.kafka.UnavailableException} until the instance has read them. */
  DeadLetters deadLetters();

  /** The reason why the instance must be restarted, or empty while it need not be. */
  Optional<String> whyNotLive();

  /** The reason why the instance should get no requests now, or empty while it is ready. */
  Optional<String> whyNotReady();

  /** The current values of all meters, in Prometheus's text format. */
  String scrape();
}
