package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.model.InputException;
import java.io.EOFException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;

@Timeout(60)
class RequestBodiesTest {
  private static final int LIMIT = 3;
  private static final Duration NO_TIMEOUT = Duration.ofDays(1);

  @Test
  void aBodyMayFillItsLimit() {
    Flux<byte[]> chunks = Flux.just(new byte[] {1, 2}, new byte[] {3});

    assertThat(RequestBodies.join(chunks, LIMIT, NO_TIMEOUT)).containsExactly(1, 2, 3);
  }

  @Test
  void aBodyPastItsLimitIsRefusedThoughALaterChunkWouldFit() {
    assertRefused(Flux.just(new byte[] {1, 2}, new byte[] {3, 4}, new byte[] {5}), NO_TIMEOUT, 413);
  }

  /** Like Micronaut's publisher, this one signals an error when it is cancelled. */
  @Test
  void aBodyThatStallsTimesOutAndLeavesNoErrorInTheLog() {
    CompletableFuture<Void> cancelled = new CompletableFuture<>();
    Publisher<byte[]> stalled =
        subscriber ->
            subscriber.onSubscribe(
                new Subscription() {
                  @Override
                  public void request(long count) {}

                  @Override
                  public void cancel() {
                    subscriber.onError(new EOFException("discarded"));
                    cancelled.complete(null);
                  }
                });
    List<Throwable> logged = new CopyOnWriteArrayList<>();
    Hooks.onErrorDropped(logged::add);
    try {
      assertRefused(stalled, Duration.ofMillis(1), 408);
      assertThat(cancelled).succeedsWithin(Duration.ofSeconds(30));
      assertThat(logged).isEmpty();
    } finally {
      Hooks.resetOnErrorDropped();
    }
  }

  @Test
  void aBodyThatBreaksOffIsNotTakenForACompleteOne() {
    Flux<byte[]> chunks =
        Flux.just(new byte[] {1}).concatWith(Flux.error(new EOFException("closed")));

    assertThatThrownBy(() -> RequestBodies.join(chunks, LIMIT, NO_TIMEOUT))
        .isInstanceOf(InputException.class);
  }

  @Test
  void anInterruptEndsTheWaitAsAShutdown() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> RequestBodies.join(Flux.never(), LIMIT, NO_TIMEOUT))
          .isInstanceOf(UnavailableException.class);
    } finally {
      Thread.interrupted();
    }
  }

  private static void assertRefused(Publisher<byte[]> chunks, Duration timeout, int status) {
    assertThatThrownBy(() -> RequestBodies.join(chunks, LIMIT, timeout))
        .isInstanceOfSatisfying(
            HttpStatusException.class, e -> assertThat(e.getStatus().getCode()).isEqualTo(status));
  }
}
