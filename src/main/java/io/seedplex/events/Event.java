package io.seedplex.events;

import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.ErasureMark;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import io.seedplex.model.Keyword;
import io.seedplex.model.LayerDefinition;
import java.util.List;

/** One validated change to the service's data. */
public sealed interface Event {
  /** The types of event. Their ordinals are stored, so a new one goes last. */
  enum Type implements Keyword {
    LAYER,
    EDGE,
    OVERLAP,
    ACCOUNT,
    ADOPTION,
    /** A part of a fit that {@code load} restores. It has no input topic of its own. */
    FIT,
    /** A campaign's settings that {@code load} restores. It has no input topic of its own. */
    CAMPAIGN
  }

  /** Gives a layer its definition, in place of any earlier one. */
  record DeclareLayer(LayerDefinition definition) implements Event {}

  /** Drops a layer and its edges. */
  record RemoveLayer(String layer) implements Event {}

  /** Sets, adds to or removes an edge. {@code time} is in epoch milliseconds. */
  record Edge(String layer, EdgeOp op, String source, String target, double weight, long time)
      implements Event {}

  /** Says that two ids are, or are no longer, one person. */
  record Overlap(Op op, AccountId a, AccountId b) implements Event {
    /** What happens to the link between the two ids. */
    public enum Op implements Keyword {
      LINK,
      UNLINK,
      /** Links the two ids, and drops the other links of {@code b}. */
      MOVE
    }
  }

  /** Replaces all attributes of an id. */
  record SetAttributes(AccountId account, Attributes values) implements Event {}

  /** Changes the attributes that are given, and keeps the others. */
  record PatchAttributes(
      AccountId account, Attributes values, boolean replacesTags, List<String> removedTags)
      implements Event {}

  /** Removes an id from the multiplex, and makes the service skip later events that name it. */
  record Erase(AccountId account, Scope scope) implements Event {}

  /** Makes the service accept events about an erased id again. */
  record Restore(AccountId account, Scope scope) implements Event {}

  /** Adds an erasure from an export, which holds only a digest of the erased id. */
  record ImportErasure(ErasureMark erasure) implements Event {}

  /** Says that a person took up an item. {@code time} is in epoch milliseconds. */
  record Adoption(AccountId account, String item, long time) implements Event {}

  /**
   * One of the events by which {@code load} restores a fit.
   *
   * @param load a name that all events of one run of {@code load} share
   * @param part the event's position among them, from 0
   */
  record LoadFit(String load, int part, FitPart content) implements Event {}

  /** Gives a campaign settings from an export, unless a campaign of that name exists. */
  record RestoreCampaign(Campaign campaign) implements Event {}

  /** Whether an erasure covers one account, or every id of that account's person. */
  enum Scope implements Keyword {
    ACCOUNT,
    PERSON
  }
}
