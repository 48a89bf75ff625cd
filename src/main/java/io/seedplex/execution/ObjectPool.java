package io.seedplex.execution;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;

/** A pool of scratch objects that are costly to create. Each is used by one thread at a time. */
public final class ObjectPool<T> {
  private final Supplier<T> factory;
  private final Queue<T> idle = new ConcurrentLinkedQueue<>();

  public ObjectPool(Supplier<T> factory) {
    this.factory = factory;
  }

  /**
   * Applies {@code use} to an idle object or a new one. If that throws, the object may be in any
   * state, so it is not put back.
   */
  public <R> R borrow(Function<T, R> use) {
    T reused = idle.poll();
    T object = reused == null ? factory.get() : reused;
    R result = use.apply(object);
    idle.add(object);
    return result;
  }
}
