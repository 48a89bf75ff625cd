package io.seedplex.http;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * One body on its way in. The event loop adds to it, and the route's thread waits for it.
 *
 * <p>Micronaut's own stream waits for as long as the connection may idle, which is hours here. A
 * client that vanished in mid-body would keep its room from other uploads all that time.
 */
final class BodySubscriber implements Subscriber<byte[]> {
  private final int limit;
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile @Nullable Subscription subscription;
  private volatile @Nullable RuntimeException failure;

  BodySubscriber(int limit) {
    this.limit = limit;
  }

  static HttpStatusException tooLarge(int limit) {
    return new HttpStatusException(
        HttpStatus.REQUEST_ENTITY_TOO_LARGE,
        "the body is past the limit of " + limit + " bytes for this route");
  }

  /** The whole body, unless a stretch of {@code silence} brings no byte of it. */
  byte[] await(Duration silence) throws InterruptedException {
    try {
      for (int seen = 0; !ended.await(silence.toMillis(), TimeUnit.MILLISECONDS); ) {
        if (body.size() == seen) {
          throw new HttpStatusException(
              HttpStatus.REQUEST_TIMEOUT,
              "no more of the body has come for " + new TimeSpan(silence.toMillis()));
        }
        seen = body.size();
      }
    } finally {
      if (subscription != null) {
        subscription.cancel();
      }
    }
    if (failure != null) {
      throw failure;
    }
    return body.toByteArray();
  }

  @Override
  public void onSubscribe(Subscription started) {
    subscription = started;
    started.request(Long.MAX_VALUE);
  }

  @Override
  public void onNext(byte[] chunk) {
    if (chunk.length > limit - body.size()) {
      fail(tooLarge(limit));
    } else {
      body.writeBytes(chunk);
    }
  }

  @Override
  public void onError(Throwable cause) {
    fail(new InputException("the body could not be read: " + cause.getMessage(), cause));
  }

  @Override
  public void onComplete() {
    ended.countDown();
  }

  private void fail(RuntimeException why) {
    failure = why;
    ended.countDown();
  }
}
