package io.seedplex.backtest;

import io.seedplex.backtest.BacktestReport.Measure;
import java.util.List;
import java.util.Map;

/**
 * The scoring of seeds in a backtest, which differs between a log of adoptions and one of
 * interactions. People are numbered as in the graph before the split.
 */
sealed interface Scorer permits AdoptionScorer, InteractionScorer {
  /**
   * Returns how active each person was before the split, the time at which the backtest cuts the
   * data.
   */
  int[] activity();

  /** Scores lists of seeds on what came after the split. The first list has the chosen seeds. */
  List<Map<Measure, Score>> score(List<int[]> lists);
}
