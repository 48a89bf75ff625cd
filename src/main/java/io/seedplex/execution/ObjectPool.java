package io.seedplex.execution;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;

/** Scratch objects that are dear to make, lent to one thread at a time. */
public final class ObjectPool<T> {
  private final Supplier<T> maker;
  private final Queue<T> idle = new ConcurrentLinkedQueue<>();

  public ObjectPool(Supplier<T> maker) {
    this.maker = maker;
  }

  /** One whose use fails may be in any state, and is not lent again. */
  public <R> R borrow(Function<T, R> use) {
    T spare = idle.poll();
    T lent = spare == null ? maker.get() : spare;
    R result = use.apply(lent);
    idle.add(lent);
    return result;
  }
}
