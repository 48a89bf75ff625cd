package io.seedplex.stream.coordinator.graph;

import io.seedplex.events.Event;
import io.seedplex.events.FitPart;
import io.seedplex.events.Json;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.Fit;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import io.seedplex.stream.batch.EdgeChangeWriter;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The receiver of a <em>fit</em> (the strengths learned from adoptions) that {@code seedplex load}
 * sends as a numbered series of {@link Event.LoadFit} events, its <em>parts</em>. It writes them to
 * a draft, which replaces the current fit only if every part has come, in order. Only the stream
 * thread uses it.
 */
final class FitLoader {
  private static final String POSITION = "fit-load/position";
  private static final String REPORT = "fit-load/report";

  /**
   * Partly loaded strengths are deleted if no further event for them comes within this time, since
   * their sender must have stopped.
   */
  private static final Duration IDLE_LIMIT = Duration.ofHours(1);

  private final CoordinatorContext context;
  private final FitStore fits;
  private final LayerRegistry layers;
  private final ErasedIds erased;
  private @Nullable Position position;

  /**
   * When the last {@link Event.LoadFit} was applied. After a restart it is the time of the restart,
   * because further events may have been waiting while the service was stopped.
   */
  private Instant lastPartAt;

  /**
   * The run of {@code seedplex load} that is under way, and the number of the next event that is
   * expected from it.
   */
  record Position(String load, int nextPart) {}

  FitLoader(CoordinatorContext context, GraphState graph) {
    this.context = context;
    fits = graph.fits();
    layers = graph.layers();
    erased = graph.erased();
    position = context.store().json(POSITION, Position.class);
    lastPartAt = context.now();
  }

  /**
   * Applies one of the numbered events in which {@code seedplex load} sends learned strengths. The
   * last event puts those strengths into use.
   *
   * @throws InputException if the event is not the next in its series; the strengths in use stay as
   *     they are
   */
  void apply(Event.LoadFit event) {
    FitPart content = event.content();
    if (content instanceof FitPart.Begin begin) {
      begin(begin.report());
    } else if (!new Position(event.load(), event.part()).equals(position)) {
      throw new InputException(
          "part %s of a fit is out of turn, because a part before it was refused or another load has begun; load the files again"
              .formatted(event.part()));
    }
    if (content instanceof FitPart.Strengths strengths) {
      addStrengths(strengths);
    } else if (content instanceof FitPart.Unprompted unprompted) {
      addUnprompted(unprompted);
    } else if (content instanceof FitPart.End) {
      fits.makeCurrent(
          FitStore.Role.LOADING, Json.read(context.store().required(REPORT), FitReport.class));
      clear();
      return;
    }
    position = new Position(event.load(), event.part() + 1);
    context.store().putJson(POSITION, position);
    lastPartAt = context.now();
  }

  void tick() {
    if (position != null && lastPartAt.plus(IDLE_LIMIT).isBefore(context.now())) {
      fits.delete(FitStore.Role.LOADING);
      clear();
    }
  }

  /**
   * Starts to receive learned strengths. It creates any of their layers that do not exist, because
   * the layers' own events are on other topics and may come later.
   */
  private void begin(FitReport report) {
    List<String> names = report.layers().stream().map(FitReport.Layer::layer).toList();
    layers.createAll(names);
    fits.begin(FitStore.Role.LOADING, names);
    context.store().putJson(REPORT, report);
  }

  private void addStrengths(FitPart.Strengths part) {
    FitTables draft = fits.tables(FitStore.Role.LOADING);
    String layer = part.layer();
    if (draft.covers(layer)) {
      EdgeChangeWriter table = draft.strengths(layer);
      part.rows().stream()
          .filter(
              row -> !erased.isErased(layer, row.source()) && !erased.isErased(layer, row.target()))
          .forEach(row -> table.edge(EdgeOp.SET, row.source(), row.target(), row.value(), 0));
    }
  }

  private void addUnprompted(FitPart.Unprompted part) {
    FitTables draft = fits.tables(FitStore.Role.LOADING);
    part.rows().stream()
        .filter(row -> draft.covers(row.account().layer()) && !erased.isErased(row.account()))
        .forEach(row -> Fit.setUnprompted(draft.unprompted(), row.account(), row.value()));
  }

  private void clear() {
    position = null;
    context.store().remove(POSITION);
    context.store().remove(REPORT);
  }
}
