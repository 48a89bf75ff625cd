package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.model.InputException;
import java.io.EOFException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BodySubscriberTest {
  private static final Duration SILENCE = Duration.ofMillis(1);

  private final BodySubscriber upload = new BodySubscriber(3);

  @Test
  void aBodyMayFillItsLimit() throws InterruptedException {
    upload.onNext(new byte[] {1, 2});
    upload.onNext(new byte[] {3});
    upload.onComplete();

    assertThat(upload.await(SILENCE)).containsExactly(1, 2, 3);
  }

  @Test
  void aBodyPastItsLimitIsRefusedThoughALaterChunkWouldFit() {
    upload.onNext(new byte[] {1, 2});
    upload.onNext(new byte[] {3, 4});
    upload.onNext(new byte[] {5});
    upload.onComplete();

    assertRefused(413);
  }

  @Test
  void aBodyThatStallsIsGivenUp() {
    upload.onNext(new byte[] {1});

    assertRefused(408);
  }

  @Test
  void aBodyThatBreaksOffIsNotTakenForAWholeOne() {
    upload.onNext(new byte[] {1});
    upload.onError(new EOFException("closed"));

    assertThatThrownBy(() -> upload.await(SILENCE)).isInstanceOf(InputException.class);
  }

  private void assertRefused(int status) {
    assertThatThrownBy(() -> upload.await(SILENCE))
        .isInstanceOfSatisfying(
            HttpStatusException.class, e -> assertThat(e.getStatus().getCode()).isEqualTo(status));
  }
}
