package io.seedplex.execution;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs loops on a job's pool until the job is cancelled.
 *
 * <p>A thread of the pool takes part in its own loop, and then waits only for turns that are under
 * way on other threads. So loops may nest, a pool of one thread never deadlocks, and no thread
 * picks up a second layer, with its memory, while it waits.
 */
public record WorkerPool(ForkJoinPool pool, BooleanSupplier cancelled) {
  private static final int PATIENCE_MILLIS = 50;

  public int threads() {
    return pool.getParallelism();
  }

  /** Throws {@link CancellationException} if the job is cancelled. */
  public void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the job was cancelled");
    }
  }

  /** The results of turns 0 to {@code count - 1}, in that order. */
  public <T> List<T> map(int count, IntFunction<T> turn) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, index -> results.set(index, turn.apply(index)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** Runs turns 0 to {@code count - 1}, and throws what the first to fail threw. */
  public void forEach(int count, IntConsumer turn) {
    Loop loop = new Loop(count, turn);
    boolean takesPart = pool.equals(ForkJoinTask.getPool());
    for (int hand = takesPart ? 1 : 0; hand < Math.min(count, threads()); hand++) {
      pool.execute(loop);
    }
    if (takesPart) {
      loop.run();
    }
    loop.await();
  }

  /** Waits for work that is done elsewhere, and throws what it threw. */
  public <T> T await(CompletableFuture<T> future) {
    while (true) {
      try {
        return future.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        checkCancelled();
      } catch (ExecutionException e) {
        throw unchecked(requireNonNullElse(e.getCause(), e));
      } catch (InterruptedException e) {
        throw interrupted();
      }
    }
  }

  private static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new CompletionException(failure);
  }

  private static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("the job was interrupted");
  }

  private final class Loop implements Runnable {
    private final int count;
    private final AtomicInteger next = new AtomicInteger();
    private final CountDownLatch unfinished;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Dropped at the end, since a hand that never started may stay queued for long. */
    private volatile IntConsumer turn;

    Loop(int count, IntConsumer turn) {
      this.count = count;
      this.turn = turn;
      unfinished = new CountDownLatch(count);
    }

    @Override
    public void run() {
      for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            checkCancelled();
            turn.accept(index);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        } finally {
          unfinished.countDown();
        }
      }
    }

    void await() {
      try {
        while (!unfinished.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
          checkCancelled();
        }
      } catch (InterruptedException e) {
        failure.compareAndSet(null, interrupted());
      }
      Throwable thrown = failure.get();
      if (thrown != null) {
        throw unchecked(thrown);
      }
      turn = index -> {};
    }
  }
}
