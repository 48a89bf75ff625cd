package io.seedplex.stream.coordinator.attempt;

import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.SortedIds;
import io.seedplex.memory.HeapBudget;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A cache of the layers that the coordinator's instance has fetched from other instances, with the
 * latest copy of each. Any thread may use it.
 */
public final class LayerCache implements AutoCloseable {
  private final Map<String, Copy> copies = new HashMap<>();
  private final HeapBudget.Claim claim;

  /** A copy of a layer's snapshot. {@code edges} is null if only the account ids were fetched. */
  record Copy(long digest, SortedIds accounts, @Nullable EdgeTable edges) {
    long heapBytes() {
      return edges == null ? accounts.heapBytes() : edges.heapBytes();
    }
  }

  public LayerCache(HeapBudget heap) {
    claim = heap.claim();
  }

  /**
   * Returns the cached edges of a layer if they have this digest. Otherwise it drops them, to free
   * their memory, and returns null.
   */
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
