package io.seedplex.graph;

import io.seedplex.model.AccountId;
import io.seedplex.model.FitReport;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A <em>fit</em>: the arcs' strengths, and everything else that was learned from one log of
 * adoptions.
 *
 * @param tables each layer's strengths, in the form that {@link LayerFit} describes
 * @param unprompted an edge from the empty id to each account's key, as in {@link Identities},
 *     whose weight is that person's chance to adopt an item unprompted, without anybody's influence
 */
public record Fit(FitReport report, Map<String, EdgeTable> tables, EdgeTable unprompted) {
  /** Returns a layer's learned strengths, or null if it did not exist when they were learned. */
  public @Nullable LayerFit layer(String name) {
    LayerFit.Header header = LayerFit.Header.of(report, name);
    return header == null ? null : new LayerFit(header, tables.getOrDefault(name, EdgeTable.EMPTY));
  }

  public static void setUnprompted(EdgeWriter table, AccountId account, double chance) {
    table.edge(EdgeOp.SET, LayerFit.ANYONE, Identities.key(account), chance, 0);
  }

  public static void forgetUnprompted(EdgeWriter table, AccountId account) {
    table.drop(Identities.key(account));
  }

  /**
   * Visits each account's chance to adopt an item without anybody's influence, in the order of
   * layer and id.
   */
  public void forEachUnprompted(ObjDoubleConsumer<AccountId> action) {
    SortedIds keys = unprompted.accounts();
    for (int key = Identities.firstKey(keys); key < keys.size(); key++) {
      action.accept(
          Identities.account(keys.get(key)), unprompted.weight(unprompted.firstInto(key)));
    }
  }

  public long heapBytes() {
    return unprompted.heapBytes() + tables.values().stream().mapToLong(EdgeTable::heapBytes).sum();
  }
}
