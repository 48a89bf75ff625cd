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
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A job's threads, on which it runs parallel loops until it is cancelled.
 *
 * <p>A pool thread that starts a loop runs tasks of that loop itself, and then waits only for those
 * that other threads have already begun. It never steals unrelated work while it waits. So loops
 * may nest, a pool of one thread cannot deadlock, and a waiting thread cannot start on a second
 * layer and take memory for it.
 */
public record WorkerPool(ForkJoinPool pool, BooleanSupplier cancelled) {

  /** How often a waiting thread checks whether the job has been cancelled. */
  private static final int POLL_MILLIS = 50;

  public int threads() {
    return pool.getParallelism();
  }

  /** Throws {@link CancellationException} if the job is cancelled. */
  public void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the job was cancelled");
    }
  }

  /** Runs tasks 0 to {@code count - 1} in parallel, and returns their results in that order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, index -> results.set(index, task.apply(index)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /**
   * Runs tasks as {@link #map(int, IntFunction)} does, and lends each an object from {@code
   * scratch} while it runs.
   */
  public <S, T> List<T> map(int count, ObjectPool<S> scratch, BiFunction<S, Integer, T> task) {
    return map(count, index -> scratch.borrow(object -> task.apply(object, index)));
  }

  /** Runs tasks 0 to {@code count - 1} in parallel, and rethrows the first failure. */
  public void forEach(int count, IntConsumer task) {
    Loop loop = new Loop(count, task);
    boolean takesPart = pool.equals(ForkJoinTask.getPool());
    for (int thread = takesPart ? 1 : 0; thread < Math.min(count, threads()); thread++) {
      pool.execute(loop);
    }
    if (takesPart) {
      loop.run();
    }
    loop.await();
  }

  /** Waits for {@code future}, unless the job is cancelled, and rethrows its failure. */
  public <T> T await(CompletableFuture<T> future) {
    while (true) {
      try {
        return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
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

    /**
     * The loop's body. It is cleared at the end, because a copy of this loop that no thread has
     * started may stay in the pool's queue for long, and would keep the body's data alive.
     */
    private volatile IntConsumer task;

    Loop(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      unfinished = new CountDownLatch(count);
    }

    @Override
    public void run() {
      for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            checkCancelled();
            task.accept(index);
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
        while (!unfinished.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          checkCancelled();
        }
      } catch (InterruptedException e) {
        failure.compareAndSet(null, interrupted());
      }
      Throwable thrown = failure.get();
      if (thrown != null) {
        throw unchecked(thrown);
      }
      task = index -> {};
    }
  }
}
