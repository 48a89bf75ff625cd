package io.seedplex.service;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.records.FormatVersion;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the error that stopped Kafka Streams into a message on which an operator can act. */
final class FatalErrors {
  private static final Logger LOG = LoggerFactory.getLogger(FatalErrors.class);

  private FatalErrors() {}

  static RuntimeException explain(Throwable failure, KafkaClients clients) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof FormatVersion.UnknownException) {
        return new InputException(String.valueOf(cause.getMessage()), cause);
      }
      if (cause instanceof FencedInstanceIdException) {
        return new InputException(
            "another instance has taken the name "
                + clients.settings().get(Keys.INSTANCE)
                + "; give each its own "
                + Keys.INSTANCE.key(),
            cause);
      }
      if (cause instanceof InvalidSessionTimeoutException) {
        return new InputException(
            Keys.FAILOVER.key()
                + " must lie between the brokers' group.min.session.timeout.ms and group.max.session.timeout.ms, by default 6s and 30m",
            cause);
      }
      if (cause instanceof AuthenticationException || cause instanceof AuthorizationException) {
        return clients.explain(cause);
      }
    }
    try {
      // Kafka Streams reports a changed or missing topic obscurely, if at all. Checking the topics
      // again, without creating any, gives a clear message if that was the cause.
      TopicSetup.ensure(new KafkaClients(clients.settings().with(Keys.CREATE_TOPICS, false)));
    } catch (InputException e) {
      return e;
    } catch (UnavailableException e) {
      failure.addSuppressed(e);
    }
    LOG.error("The stream has stopped", failure);
    return new UnavailableException("the stream has stopped: " + failure, failure);
  }
}
