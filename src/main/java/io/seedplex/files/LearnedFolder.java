package io.seedplex.files;

import static java.util.Objects.requireNonNull;

import io.seedplex.graph.Fit;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/**
 * The output of {@code seedplex learn}: a multiplex whose weights are the learned strengths, each
 * account's chance to adopt without a neighbour's influence, and an HTML report. The strengths are
 * ordinary weights in ordinary edge lists, so any tool can read them.
 */
public final class LearnedFolder {
  public static final String PAGE = "report.html";

  private static final LayerSettings AS_LEARNED =
      new LayerSettings(
          LayerDefinition.AUTO_MODEL, null, Weights.LEARNED, null, null, null, null, null);

  private LearnedFolder() {}

  /** Refuses an output path that is a file, or a folder that holds the output of an earlier run. */
  public static void check(Path dir) {
    OutputFolder.check(dir, Manifest.FILE_NAME, PAGE, "unprompted.tsv");
  }

  /**
   * Writes the folder, and returns the path of its manifest.
   *
   * @param fit must cover every layer of {@code multiplex}
   * @param asOf edges that have expired by this time are left out
   */
  public static Path write(Multiplex multiplex, Fit fit, Instant asOf, String page, Path dir) {
    List<Layer> layers =
        multiplex.layers().stream().map(each -> withStrengths(each, fit, asOf)).toList();
    Multiplex learned = new Multiplex(layers, multiplex.identities(), multiplex.erasures());
    return OutputFolder.fill(
        dir,
        folder -> {
          new FitTableWriter(fit, folder).writeUnprompted();
          folder.writeText(PAGE, page.stripTrailing());
          return new ManifestWriter(learned, folder, true).writeTables();
        });
  }

  /**
   * Returns a layer with an edge for each direction in which influence runs, weighted by its
   * strength, and with the diffusion model for which the strengths were learned.
   */
  private static Layer withStrengths(Layer layer, Fit fit, Instant asOf) {
    LayerSnapshot arcs = layer.snapshot(AS_LEARNED, asOf, requireNonNull(fit.layer(layer.name())));
    LayerDefinition learned = arcs.definition();
    LayerDefinition given =
        new LayerDefinition(
            learned.layer(),
            learned.model(),
            Direction.FORWARD,
            Weights.GIVEN,
            learned.idSpace(),
            learned.threshold(),
            learned.overweight(),
            null,
            null);
    return new Layer(given, true, arcs.edges());
  }
}
