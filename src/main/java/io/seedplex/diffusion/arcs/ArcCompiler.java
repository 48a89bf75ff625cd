package io.seedplex.diffusion.arcs;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.DiffusionModels;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Turns a layer's stored edges into {@link LayerArcs}, a slice of targets on each thread. */
final class ArcCompiler {
  private static final int TARGETS_PER_TURN = 4096;

  private final LayerDefinition definition;
  private final DiffusionModel model;
  private final EdgeTable edges;
  private final IntToDoubleFunction weightOf;
  private final EdgesBySource reversed;
  private final WorkerPool workers;
  private final int accounts;
  private final IndexRanges slices;

  ArcCompiler(LayerSnapshot layer, WorkerPool workers) {
    this.workers = workers;
    definition = layer.definition();
    model = DiffusionModels.named(definition.model());
    edges = layer.edges();
    weightOf = layer.weights();
    accounts = edges.accounts().size();
    slices = new IndexRanges(accounts, TARGETS_PER_TURN);
    reversed =
        definition.direction() == Direction.FORWARD
            ? EdgesBySource.none(accounts)
            : EdgesBySource.of(edges, workers);
  }

  LayerArcs compile(double[] thresholds) {
    int[] first = firstArcs();
    int[] source = new int[first[accounts]];
    float[] push = new float[source.length];
    List<StrengthCalculator> parts =
        workers.map(slices.count(), slice -> compile(slice, first, source, push));
    int[] followers = new int[accounts];
    for (int account : source) {
      followers[account]++;
    }
    int clipped = parts.stream().mapToInt(StrengthCalculator::clipped).sum();
    int overweight = parts.stream().mapToInt(StrengthCalculator::overweight).sum();
    boolean kept = overweight > 0 && definition.overweight() == Overweight.KEEP;
    LiveArcs live = kept ? LiveArcs.NONE : model.liveArcs();
    ModelTraits traits =
        new ModelTraits(
            live != LiveArcs.NONE,
            model.hasGds() && !kept,
            model.liveArcs() != LiveArcs.NONE || model.isRandom());
    return new LayerArcs(
        model,
        live,
        first,
        source,
        push,
        thresholds,
        new ArcStatistics(traits, clipped, overweight, followers));
  }

  private StrengthCalculator compile(int slice, int[] first, int[] source, float[] push) {
    StrengthCalculator pushes = new StrengthCalculator(definition, model);
    double[] weights = {};
    for (int target = slices.from(slice); target < slices.to(slice); target++) {
      int count = first[target + 1] - first[target];
      weights = DoubleArrays.grow(weights, count, 0);
      gather(target, source, first[target], weights);
      pushes.write(weights, count, push, first[target]);
    }
    return pushes;
  }

  private int[] firstArcs() {
    int[] first = new int[accounts + 1];
    workers.forEach(
        slices.count(),
        slice -> {
          for (int target = slices.from(slice); target < slices.to(slice); target++) {
            first[target + 1] = arcsInto(target);
          }
        });
    for (int target = 0; target < accounts; target++) {
      first[target + 1] += first[target];
    }
    return first;
  }

  /** An edge that is stored both ways makes one arc each way. */
  private int arcsInto(int target) {
    int in = edges.firstInto(target);
    int inEnd = endAlong(target);
    int out = reversed.first()[target];
    int outEnd = reversed.first()[target + 1];
    int count = inEnd - in + outEnd - out;
    while (in < inEnd && out < outEnd) {
      int order = Integer.compare(edges.source(in), reversed.target()[out]);
      count -= order == 0 ? 1 : 0;
      in += order <= 0 ? 1 : 0;
      out += order >= 0 ? 1 : 0;
    }
    return count;
  }

  /** Merges the edges that run into {@code target} with those that are turned around to. */
  private void gather(int target, int[] source, int from, double[] weights) {
    int in = edges.firstInto(target);
    int inEnd = endAlong(target);
    int out = reversed.first()[target];
    int outEnd = reversed.first()[target + 1];
    for (int i = 0; in < inEnd || out < outEnd; i++) {
      int along = in < inEnd ? edges.source(in) : Integer.MAX_VALUE;
      int against = out < outEnd ? reversed.target()[out] : Integer.MAX_VALUE;
      double weight = along <= against ? weightOf.applyAsDouble(in++) : 0;
      if (against <= along) {
        weight = Math.max(weight, weightOf.applyAsDouble(reversed.edge()[out++]));
      }
      source[from + i] = Math.min(along, against);
      weights[i] = weight;
    }
  }

  /** The end of the edges into {@code target} that are arcs as they stand. */
  private int endAlong(int target) {
    return edges.firstInto(definition.direction() == Direction.REVERSE ? target : target + 1);
  }
}
