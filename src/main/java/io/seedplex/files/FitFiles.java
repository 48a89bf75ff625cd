package io.seedplex.files;

import java.nio.file.Path;
import java.util.List;

/**
 * The files in which a manifest keeps a fit. {@link FitTableWriter} writes them, and {@link
 * FitReader} reads them.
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
   * @param strengths has a row for each arc that the adoptions put to the test
   * @param factors has each account's influence and susceptibility, from which any other arc gets
   *     its strength
   */
  record LayerFiles(String layer, Path strengths, Path factors) {}
}
