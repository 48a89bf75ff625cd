package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.ReadNote;
import io.seedplex.files.text.ReadOptions.Repeats;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The edges of one layer while a file is read, and what the file says about them. */
public final class LayerEdges {
  /** The time of an edge that has none. It is stored as 0. */
  static final long NO_TIME = Long.MIN_VALUE;

  private final FileLog log;
  private final EdgeChanges changes = new EdgeChanges();
  private final EdgeOp op;
  private final boolean named;
  private @Nullable Direction direction;
  private @Nullable String timeFault;
  private long timed;
  private long untimed;
  private long replaced;
  private int idle;

  /** Edges that the file calls undirected one by one, turned round, in case others are directed. */
  private final List<Turned> turned = new ArrayList<>();

  private record Turned(int from, int to, double weight, long time) {}

  /** {@code named} is whether the file names this layer, and so may have others. */
  LayerEdges(Repeats repeats, boolean named, FileLog log) {
    this.named = named;
    this.log = log;
    op = repeats == Repeats.ADD ? EdgeOp.ADD : EdgeOp.SET;
  }

  /** The number that stands for an id. {@code what} names it in the refusal. */
  int intern(String what, Cells cells, int cell) {
    checkId(what, cells, cell);
    return changes.number(cells.bytes(), cells.from(cell), cells.to(cell));
  }

  static void checkId(String what, Cells cells, int cell) {
    if (cells.isEmpty(cell) || cells.to(cell) - cells.from(cell) > Limits.ID_BYTES) {
      Limits.id(what, cells.text(cell));
    }
  }

  int intern(String what, String id) {
    return changes.number(Limits.id(what, id));
  }

  void add(int source, int target, double weight, long time) {
    if (changes.size() == Limits.EDGES_PER_LAYER) {
      throw log.refusal(
          "a layer has more than the limit of "
              + FileLog.formatCount(Limits.EDGES_PER_LAYER)
              + " edges");
    }
    if (time == NO_TIME) {
      untimed++;
    } else {
      timed++;
    }
    changes.edge(op, source, target, weight, time == NO_TIME ? 0 : time);
  }

  void add(int source, int target, double weight, long time, boolean undirected) {
    add(source, target, weight, time);
    if (undirected && source != target) {
      turned.add(new Turned(target, source, weight, time == NO_TIME ? 0 : time));
    }
  }

  /** Takes the file's word for the direction of all edges; forward is a guess where it has none. */
  void direction(Direction said) {
    direction = said;
  }

  /** Says why the times will not do for a layer that fades or expires. */
  void timeFault(String cause) {
    timeFault = cause;
  }

  /** Counts a row that a later one has replaced. */
  void replaced() {
    replaced++;
  }

  /** Counts ids that were numbered, but are no nodes. */
  void idle(int count) {
    idle += count;
  }

  /** The distinct ids so far. */
  int idCount() {
    return changes.ids();
  }

  boolean addsRepeats() {
    return op == EdgeOp.ADD;
  }

  /** The rows taken so far, loops included. */
  public long rows() {
    return timed + untimed + replaced;
  }

  /** The layer, with {@code settings} laid over what the file says. Call it once. */
  public Layer build(LayerDefinition defaults, List<LayerSettings> settings, boolean declared) {
    LayerDefinition definition = define(defaults, settings, declared);
    checkTimes(definition);
    EdgeTable edges = table(definition);
    SimilarIdCheck.check(edges.accounts(), log);
    return new Layer(definition, declared, edges);
  }

  private LayerDefinition define(
      LayerDefinition defaults, List<LayerSettings> settings, boolean declared) {
    if (!turned.isEmpty() && turned.size() == changes.size()) {
      direction = Direction.BOTH;
    } else {
      turned.forEach(edge -> changes.edge(op, edge.from, edge.to, edge.weight, edge.time));
      log.count("undirected edges among directed ones, stored each way", turned.size());
    }
    LayerDefinition definition = defaults;
    if (direction != null && declared && settings.stream().allMatch(s -> s.direction() == null)) {
      definition =
          defaults.with(new LayerSettings(null, direction, null, null, null, null, null, null));
      noteDirection();
    }
    for (LayerSettings each : settings) {
      definition = definition.with(each);
    }
    return definition;
  }

  private EdgeTable table(LayerDefinition definition) {
    EdgeTable edges = changes.applyTo(EdgeTable.EMPTY, definition.ageing());
    log.count("loops dropped", changes.loops());
    log.count(
        new ReadNote(
            addsRepeats() ? "repeated pairs added up" : "repeated pairs, last kept", "--repeats"),
        changes.size() + replaced - edges.size());
    if (changes.loops() > 0) {
      log.count("nodes with no edge but a loop", changes.ids() - idle - edges.accounts().size());
    }
    if (direction == Direction.BOTH
        && definition.direction() == direction
        && !definition.ageing().usesTime()) {
      int before = edges.size();
      edges = MirroredEdges.keepOneOfEachPair(edges);
      log.count("undirected edges listed both ways, kept once", before - edges.size());
    }
    return edges;
  }

  private void noteDirection() {
    if (direction == Direction.REVERSE) {
      log.guess("who follows whom, so direction reverse", "--direction");
    } else if (direction == Direction.FORWARD) {
      log.guess("no direction stated, so influence runs only from source to target", "--direction");
    } else if (named) {
      log.count(new ReadNote("undirected layers, so direction both", "--direction"), 1);
    } else {
      log.guess("undirected, so direction both", "--direction");
    }
  }

  private void checkTimes(LayerDefinition definition) {
    if (!definition.ageing().usesTime() || rows() == 0) {
      return;
    }
    if (timed == 0 || timeFault != null) {
      throw log.refusal(
          "layer %s has %s, but %s"
              .formatted(
                  InputException.quote(definition.layer()),
                  definition.halfLife() == null ? "expireAfter" : "a halfLife",
                  requireNonNullElse(
                      timeFault,
                      "the file gives no times; it needs a time column, in ISO 8601 or as epoch time (--column time=NAME)")));
    }
    log.count("rows without a time, which date from 1970", untimed);
  }
}
