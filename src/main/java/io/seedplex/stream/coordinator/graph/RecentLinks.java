package io.seedplex.stream.coordinator.graph;

import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.model.AccountId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * A table of links with an overlay of the changes since it was built. It lets a series of erasures
 * look up current links without rebuilding the table for each. Only the stream thread uses it.
 */
final class RecentLinks {
  private final Identities before;

  /** For each id, the ids that it has since been linked to (true) or unlinked from (false). */
  private final Map<AccountId, Map<AccountId, Boolean>> changes = new HashMap<>();

  RecentLinks(EdgeTable links) {
    before = new Identities(links, EdgeTable.EMPTY);
  }

  Set<AccountId> of(AccountId account) {
    Map<AccountId, Boolean> changed = changes.getOrDefault(account, Map.of());
    Set<AccountId> linked = new LinkedHashSet<>(before.linkedTo(account));
    linked.addAll(changed.keySet());
    linked.removeIf(other -> !changed.getOrDefault(other, true));
    return linked;
  }

  void set(AccountId a, AccountId b, boolean linked) {
    changes.computeIfAbsent(a, id -> new LinkedHashMap<>()).put(b, linked);
    changes.computeIfAbsent(b, id -> new LinkedHashMap<>()).put(a, linked);
  }

  void drop(AccountId account) {
    of(account).forEach(other -> set(account, other, false));
  }
}
