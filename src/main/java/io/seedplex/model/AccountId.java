package io.seedplex.model;

import java.util.Comparator;

/** An account's id together with its layer. Both are compared as exact text. */
public record AccountId(String layer, String id) implements Comparable<AccountId> {
  private static final Comparator<AccountId> ORDER =
      Comparator.comparing(AccountId::layer).thenComparing(AccountId::id);

  public AccountId {
    Limits.name("layer", layer);
    Limits.id("id", id);
  }

  @Override
  public int compareTo(AccountId other) {
    return ORDER.compare(this, other);
  }

  /** Returns the account as messages show it, with both parts quoted. */
  @Override
  public String toString() {
    return InputException.quote(id) + " in " + InputException.quote(layer);
  }
}
