package io.seedplex.stream.coordinator.graph;

import io.seedplex.events.Event;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.InputException;
import io.seedplex.stream.batch.EdgeChangeWriter;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.instance.FailureMessages;
import io.seedplex.stream.store.EdgeStore;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * The store of the links between ids and of the ids' attributes. Each is kept as an edge table in
 * an {@link EdgeStore}. Only the stream thread uses it.
 */
public final class IdentityStore implements ErasableStore, AutoCloseable {
  private final EdgeStore links;
  private final EdgeStore attributes;
  private final EdgeChangeWriter linkChanges;
  private final EdgeChangeWriter attributeChanges;

  /**
   * An up-to-date copy of the links, or null. {@link #linkedTo} builds it to find all ids of a
   * person who is being erased, and the next {@link #tick} discards it.
   */
  private @Nullable RecentLinks recent;

  public IdentityStore(CoordinatorContext context) {
    links = table(context, "links");
    attributes = table(context, "attributes");
    linkChanges = new EdgeChangeWriter(links::append);
    attributeChanges = new EdgeChangeWriter(attributes::append);
  }

  private static EdgeStore table(CoordinatorContext context, String name) {
    return EdgeStore.of(
        context.store(), name, "the table of " + name, Ageing.NONE, context.instance());
  }

  /** Returns a writer of links and attributes. The store is written at {@link #flush}. */
  IdentityWriter writer() {
    return new IdentityWriter(linkChanges, attributeChanges);
  }

  void apply(Event.Overlap overlap) {
    switch (overlap.op()) {
      case LINK -> writer().link(overlap.a(), overlap.b());
      case UNLINK -> writer().unlink(overlap.a(), overlap.b());
      case MOVE -> writer().move(overlap.a(), overlap.b());
    }
    if (recent != null) {
      if (overlap.op() == Event.Overlap.Op.MOVE) {
        recent.drop(overlap.b());
      }
      recent.set(overlap.a(), overlap.b(), overlap.op() != Event.Overlap.Op.UNLINK);
    }
  }

  @Override
  public void forget(AccountId account) {
    linkChanges.flagErasure();
    attributeChanges.flagErasure();
    writer().forget(account);
    if (recent != null) {
      recent.drop(account);
    }
  }

  @Override
  public void dropErased(String layer, String idSpace, long[] digests) {
    linkChanges.dropErased(Identities.keyPrefix(layer), idSpace, digests);
    attributeChanges.dropErased(Identities.keyPrefix(layer), idSpace, digests);
    recent = null;
  }

  /**
   * Returns the ids that are directly linked to {@code account}. The first call after a tick blocks
   * the stream thread until the table of links is up to date.
   */
  Set<AccountId> linkedTo(AccountId account) {
    if (recent == null) {
      flush();
      try {
        recent = new RecentLinks(links.currentNow().join());
      } catch (CompletionException e) {
        throw new InputException(FailureMessages.describe(e), e);
      }
    }
    return recent.of(account);
  }

  public CompletableFuture<Identities> current() {
    return links.current().thenCombine(attributes.current(), Identities::new);
  }

  void flush() {
    linkChanges.flush();
    attributeChanges.flush();
  }

  public void tick() {
    recent = null;
    links.tick();
    attributes.tick();
  }

  @Override
  public void close() {
    links.close();
    attributes.close();
  }
}
