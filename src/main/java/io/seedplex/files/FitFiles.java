package io.seedplex.files;

import java.nio.file.Path;
import java.util.List;

/**
 * The files in which a manifest keeps a fit, which is the set of strengths learned from adoptions.
 * A strength is the chance that an arc (an edge in the direction of influence) passes an item on.
 * {@link FitTableWriter} writes them, and {@link FitReader} reads them.
 *
 * @param report the fit's report in JSON, which also holds each layer's own parameters
 */
record FitFiles(Path report, Path unprompted, List<LayerFiles> layers) {
  static final List<String> STRENGTHS_HEADER = List.of("source", "target", "strength");
  static final List<String> FACTORS_HEADER = List.of("id", "influence", "susceptibility");
  static final List<String> UNPROMPTED_HEADER = List.of("layer", "id", "chance");

  /**
   * One layer's tables.
   *
   * @param strengths has a row for each arc whose source adopted an item that its target adopted
   *     later or never
   * @param factors has two numbers for each account: how strongly it influences, and how easily it
   *     is influenced. An arc without a row in {@code strengths} gets its strength from the factors
   *     of its two ends.
   */
  record LayerFiles(String layer, Path strengths, Path factors) {}
}
