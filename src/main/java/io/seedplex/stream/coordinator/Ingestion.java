package io.seedplex.stream.coordinator;

import io.seedplex.events.Commands;
import io.seedplex.events.Event;
import io.seedplex.events.Events;
import io.seedplex.events.Json;
import io.seedplex.events.Received;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.settings.Keys;
import io.seedplex.stream.instance.Meters;
import io.seedplex.stream.instance.Origin;
import io.seedplex.stream.store.EdgeLog;
import io.seedplex.stream.store.Pack;
import java.util.function.Consumer;

/**
 * Applies the events of the log. Edges are passed on to their layers' owners without being decoded.
 */
final class Ingestion implements Pack.Visitor {
  private final Desk desk;
  private final Layers layers;
  private final IdentityTables identities;
  private final Erasures erasures;
  private final Coverage coverage;
  private final Consumer<Command> commands;
  private final SeenEvents seen;
  private boolean changed;

  Ingestion(Desk desk, Graph graph, Consumer<Command> commands) {
    this.desk = desk;
    layers = graph.layers();
    identities = graph.identities();
    erasures = graph.erasures();
    coverage = graph.coverage();
    this.commands = commands;
    seen = new SeenEvents(desk.ledger(), desk.setting(Keys.ID_WINDOW));
  }

  /** Leaves nothing in a field alone, since a commit may follow. */
  void apply(byte[] pack) {
    changed = false;
    Pack.read(pack, coverage, this);
    layers.flush();
    identities.flush();
    seen.flush();
    if (changed) {
      coverage.nextGeneration();
    }
  }

  @Override
  public void edge(Origin origin, String layer, long eventId, EdgeLog.Entry edge) {
    if (seen.contains(eventId)) {
      skip(Meters.Skip.REPEAT);
    } else if (!erasures.isEmpty()
        && (erasures.isErased(layer, edge.source()) || erasures.isErased(layer, edge.target()))) {
      skip(Meters.Skip.ERASED);
    } else if (edge.removes() && !layers.exists(layer)) {
      seen.add(eventId);
    } else {
      try {
        layers.edges(layer).copy(edge);
        applied(eventId);
      } catch (InputException e) {
        refuse(origin, Json.write(edge.toEvent(layer)), e);
      }
    }
  }

  @Override
  public void other(Origin origin, Event.Type type, byte[] json) {
    try {
      Received received = Events.parse(type, json, 0);
      long eventId = Pack.hash(received);
      if (seen.contains(eventId)) {
        skip(Meters.Skip.REPEAT);
      } else if (namesErasedId(received.event())) {
        skip(Meters.Skip.ERASED);
      } else {
        apply(received.event());
        applied(eventId);
      }
    } catch (InputException e) {
      refuse(origin, json, e);
    }
  }

  @Override
  public void command(Origin origin, byte[] json) {
    try {
      commands.accept(Commands.parse(json));
    } catch (InputException e) {
      refuse(origin, json, e);
    }
  }

  @Override
  public void covered(Origin origin) {
    coverage.cover(origin);
  }

  private boolean namesErasedId(Event event) {
    if (event instanceof Event.Overlap overlap) {
      return erasures.isErased(overlap.a()) || erasures.isErased(overlap.b());
    }
    return (event instanceof Event.SetAttributes set && erasures.isErased(set.account()))
        || (event instanceof Event.Patch patch && erasures.isErased(patch.account()));
  }

  private void apply(Event event) {
    if (event instanceof Event.Declare declare) {
      declare(declare.definition());
    } else if (event instanceof Event.RemoveLayer remove) {
      layers.remove(remove.layer());
    } else if (event instanceof Event.Overlap overlap) {
      identities.apply(overlap);
    } else if (event instanceof Event.SetAttributes set) {
      identities.writer().set(set.account(), set.values());
    } else if (event instanceof Event.Patch patch) {
      if (patch.replacesTags()) {
        identities.writer().clearTags(patch.account());
      }
      identities.writer().patch(patch.account(), patch.values(), patch.removedTags());
    } else if (event instanceof Event.Erase erase) {
      erasures.erase(erase.account(), erase.scope());
    } else if (event instanceof Event.Restore restore) {

      erasures.restore(restore.account(), restore.scope());
    } else if (event instanceof Event.Mark mark) {
      erasures.mark(mark.erasure());
    }
  }

  private void declare(LayerDefinition definition) {
    boolean joins = !layers.idSpace(definition.layer()).equals(definition.idSpace());
    layers.declare(definition);
    if (joins) {
      erasures.sweep(definition.layer());
    }
  }

  private void applied(long eventId) {
    seen.add(eventId);
    changed = true;
  }

  private void skip(Meters.Skip reason) {
    desk.instance().meters().count(reason);
  }

  private void refuse(Origin origin, byte[] json, InputException cause) {
    desk.outlet().deadLetter(origin, null, json, String.valueOf(cause.getMessage()));
  }
}
