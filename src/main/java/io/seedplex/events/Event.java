package io.seedplex.events;

import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.ErasureMark;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import io.seedplex.model.Keyword;
import io.seedplex.model.LayerDefinition;
import java.util.List;

/** One checked change to the graph. */
public sealed interface Event {
  /** The kinds of event, each with a topic of its own. The stored form relies on this order. */
  enum Type implements Keyword {
    LAYER,
    EDGE,
    OVERLAP,
    ACCOUNT
  }

  /** Gives a layer its definition, in place of any earlier one. */
  record DeclareLayer(LayerDefinition definition) implements Event {}

  /** Drops a layer and its edges. */
  record RemoveLayer(String layer) implements Event {}

  /** {@code time} is in epoch milliseconds. */
  record Edge(String layer, EdgeOp op, String source, String target, double weight, long time)
      implements Event {}

  /** Says that two ids are, or are no longer, one person. */
  record Overlap(Op op, AccountId a, AccountId b) implements Event {
    /** What becomes of the link. */
    public enum Op implements Keyword {
      LINK,
      UNLINK,
      /** Links them, and drops the other links of {@code b}. */
      MOVE
    }
  }

  /** Replaces an id's attributes. */
  record SetAttributes(AccountId account, Attributes values) implements Event {}

  /** Changes the attributes that are given. */
  record PatchAttributes(
      AccountId account, Attributes values, boolean replacesTags, List<String> removedTags)
      implements Event {}

  /** Forgets an id, and drops later events about it. */
  record Erase(AccountId account, Scope scope) implements Event {}

  /** Accepts events about an erased id again. */
  record Restore(AccountId account, Scope scope) implements Event {}

  /** Carries an erasure over from an export, which no longer knows the id. */
  record ImportErasure(ErasureMark erasure) implements Event {}

  /** How far an erasure goes. */
  enum Scope implements Keyword {
    ACCOUNT,
    PERSON
  }
}
