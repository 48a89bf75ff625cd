package io.seedplex.http;

import io.seedplex.kafka.EventSender;
import io.seedplex.status.CoordinatorClient;
import java.util.Optional;

/** The rest of the instance, as the routes see it. */
public interface Backend {
  /** Throws {@link Unavailable} until the instance has reached Kafka. */
  CoordinatorClient coordinator();

  /** Throws {@link Unavailable} until the instance has reached Kafka. */
  EventSender events();

  /** Why the instance must be restarted, if it must. */
  Optional<String> whyNotLive();

  /** Why it should get no requests now, if it should not. */
  Optional<String> whyNotReady();

  /** In Prometheus's text format. */
  String metrics();
}
