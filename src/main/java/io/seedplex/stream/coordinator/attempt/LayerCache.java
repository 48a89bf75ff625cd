package io.seedplex.stream.coordinator.attempt;

import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.SortedIds;
import io.seedplex.memory.HeapBudget;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The latest copy of each layer that has travelled here. Any thread may use it. */
public final class LayerCache implements AutoCloseable {
  private final Map<String, Copy> copies = new HashMap<>();
  private final HeapBudget.Claim claim;

  /** {@code edges} is null where only the ids came. */
  record Copy(long digest, SortedIds accounts, @Nullable EdgeTable edges) {
    long heapBytes() {
      return edges == null ? accounts.heapBytes() : edges.heapBytes();
    }
  }

  public LayerCache(HeapBudget heap) {
    claim = heap.claim();
  }

  /** The copy with this digest. An outdated one is dropped, to make room for its successor. */
  synchronized @Nullable Copy get(String layer, long digest) {
    Copy copy = copies.get(layer);
    if (copy != null && copy.digest != digest) {
      keepOnly(name -> !name.equals(layer));
    }
    return copies.get(layer);
  }

  synchronized void put(String layer, Copy copy) {
    copies.put(layer, copy);
    updateClaim();
  }

  public synchronized void keepOnly(Predicate<String> layers) {
    copies.keySet().removeIf(layers.negate());
    updateClaim();
  }

  private void updateClaim() {
    claim.set(copies.values().stream().mapToLong(Copy::heapBytes).sum());
  }

  @Override
  public void close() {
    claim.close();
  }
}
