package io.seedplex.backtest;

import io.seedplex.backtest.BacktestReport.Measure;
import java.util.List;
import java.util.Map;

/**
 * The scoring of seeds in a backtest, which differs between a log of adoptions and one of
 * interactions. People are numbered as in the graph from which the seeds were chosen.
 */
sealed interface Scorer permits AdoptionScorer, InteractionScorer {
  /**
   * Returns how active each person was before the split, the time at which the backtest cuts the
   * data.
   */
  int[] activity();

  /**
   * Scores lists of seeds on what happened after they were chosen. The first list has the seeds
   * that the command chose.
   */
  List<Map<Measure, Score>> score(List<int[]> lists);
}
