package io.seedplex.learning.layer;

/**
 * The mean and the variance of the times at which each account adopts. They show, for example, that
 * a follower had stopped being active before the account that they follow began.
 */
final class ActiveTimes {
  private final float[] mean;
  private final float[] variance;

  /**
   * Each account's variance is drawn toward that of the whole layer, so that an account with few
   * adoptions does not seem to have been active only for a moment.
   */
  ActiveTimes(Exposures exposures) {
    int accounts = exposures.accounts();
    mean = new float[accounts];
    variance = new float[accounts];
    double[] squares = new double[accounts];
    double count = 0;
    double sum = 0;
    for (int account = 0; account < accounts; account++) {
      int from = exposures.from[account];
      int adoptions = exposures.adoptions(account);
      double total = 0;
      for (int entry = from; entry < from + adoptions; entry++) {
        total += (double) exposures.log.time()[entry];
      }
      mean[account] = (float) (total / Math.max(1, adoptions));
      for (int entry = from; entry < from + adoptions; entry++) {
        double deviation = (double) exposures.log.time()[entry] - mean[account];
        squares[account] += deviation * deviation;
      }
      count += adoptions;
      sum += total;
    }
    double layerMean = sum / Math.max(1, count);
    double layerSquares = 1;
    for (int account = 0; account < accounts; account++) {
      double deviation = mean[account] - layerMean;
      layerSquares += squares[account] + exposures.adoptions(account) * deviation * deviation;
    }
    for (int account = 0; account < accounts; account++) {
      int adoptions = exposures.adoptions(account);
      mean[account] = adoptions == 0 ? (float) layerMean : mean[account];
      variance[account] =
          (float) ((layerSquares / Math.max(1, count) + squares[account]) / (1 + adoptions));
    }
  }

  /**
   * Returns by how many standard deviations the source's adoptions tend to precede the target's.
   */
  double lead(int source, int target) {
    return (mean[target] - mean[source]) / Math.sqrt(variance[source] + variance[target]);
  }
}
