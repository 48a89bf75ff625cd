package io.seedplex.graph;

import io.seedplex.model.FitReport;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One layer's learned strengths.
 *
 * <p>The table has an edge for each arc that the adoptions put to the test, in the direction of
 * influence, with the strength as its weight. Any other arc, such as one that came after the fit,
 * gets the product of the layer's rate, a factor for its weight, a factor for how influential its
 * source is (its <em>sway</em>), and one for how easily its target is influenced (its
 * <em>heed</em>). The last two are in the table too, as edges to and from {@link #ANYONE}, and are
 * 1 where they are missing. So dropping an id from the table erases all that is known of it.
 */
public record LayerFit(Header header, EdgeTable table) {
  /**
   * The placeholder id under which the table stores an account's own factors: an edge to it holds
   * how influential the account is, and an edge from it how easily the account is influenced. No
   * account can have it.
   */
  public static final String ANYONE = "";

  /**
   * The largest magnitude of a {@link #weightClass}. Edge weights below 2 to the minus this power
   * share one learned factor, as do those above 2 to this power.
   */
  public static final int MAX_WEIGHT_CLASS = 16;

  /**
   * The fit's id and the layer-wide values that it learned. They name no account, and are small
   * enough to send in a message.
   */
  public record Header(String fit, Instant lastAdoption, FitReport.Layer layer) {
    /** Returns null if the report has no such layer. */
    public static @Nullable Header of(FitReport report, String layer) {
      return report.layers().stream()
          .filter(each -> each.layer().equals(layer))
          .map(each -> new Header(report.id(), report.log().to(), each))
          .findAny()
          .orElse(null);
    }
  }

  /**
   * Returns the exponent of the power of two at or below a weight, which selects the learned factor
   * for edges of about that weight.
   */
  public static int weightClass(double weight) {
    // A weight that was summed to a power of two may have been rounded to just below it. The small
    // margin keeps it in that power's class.
    int exponent = Math.getExponent(weight * (1 + 1e-9));
    return Math.max(-MAX_WEIGHT_CLASS, Math.min(MAX_WEIGHT_CLASS, exponent));
  }

  /**
   * Returns a layer's arcs with their strengths in place of their weights. With {@code sumToOne},
   * strengths into one account that sum above 1 are scaled down, as the linear threshold model
   * requires.
   */
  EdgeTable strengths(EdgeTable arcs, boolean sumToOne) {
    int[] known = arcs.accounts().positionsIn(table.accounts());
    double[] sways = sways();
    boolean hasAnyone = hasAnyone();
    double[] byWeight = new double[2 * MAX_WEIGHT_CLASS + 1];
    FitReport.Prior prior = header.layer.prior();
    Arrays.setAll(
        byWeight,
        i -> prior.rate() * prior.weightFactors().getOrDefault(i - MAX_WEIGHT_CLASS, 1.0));
    EdgeTable.Builder result = new EdgeTable.Builder(arcs.accounts(), arcs.size());
    DoubleArrayList row = new DoubleArrayList();
    for (int target = 0; target < known.length; target++) {
      // A target that the learned table lacks has the number -1, and so gets the empty range of
      // edges from 0 to 0.
      int next = table.firstInto(Math.max(0, known[target]));
      int end = table.firstInto(known[target] + 1);
      double heed = next < end && hasAnyone && table.source(next) == 0 ? table.weight(next) : 1;
      double sum = 0;
      row.clear();
      for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
        int source = known[arcs.source(arc)];
        while (next < end && table.source(next) < source) {
          next++;
        }
        double typical = byWeight[weightClass(arcs.weight(arc)) + MAX_WEIGHT_CLASS];
        row.add(
            next < end && table.source(next) == source
                ? table.weight(next)
                : Math.min(1, typical * heed * (source < 0 ? 1 : sways[source])));
        sum += row.topDouble();
      }
      double scale = sumToOne && sum > 1 ? 1 / sum : 1;
      for (int i = 0; i < row.size(); i++) {
        result.add(arcs.source(arcs.firstInto(target) + i), target, scale * row.getDouble(i), 0);
      }
    }
    return result.build();
  }

  /** Returns whether the table has {@link #ANYONE}, which is empty and so would be its first id. */
  private boolean hasAnyone() {
    SortedIds ids = table.accounts();
    return ids.size() > 0 && ids.get(0).isEmpty();
  }

  private double[] sways() {
    double[] sways = new double[table.accounts().size()];
    Arrays.fill(sways, 1);
    for (int edge = 0, end = hasAnyone() ? table.firstInto(1) : 0; edge < end; edge++) {
      sways[table.source(edge)] = table.weight(edge);
    }
    return sways;
  }
}
