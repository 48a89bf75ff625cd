package io.seedplex.diffusion.arcs;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;

/**
 * Applies a layer's weights rule and model to the arcs into one target after another, and counts
 * what it had to correct. For one thread.
 */
final class StrengthCalculator {
  /** Shares that were rounded in a file may sum a little above 1 without being overweight. */
  private static final double MOST_SUM = 1 + 1e-6;

  private final LayerDefinition definition;
  private final DiffusionModel model;
  private int clipped;
  private int overweight;
  private double lastTries;
  private double lastChance;

  StrengthCalculator(LayerDefinition definition, DiffusionModel model) {
    this.definition = definition;
    this.model = model;
  }

  /** Uses up the first {@code count} weights, and writes their pushes from {@code from} on. */
  void write(double[] weights, int count, float[] pushes, int from) {
    weigh(weights, count);
    double scale = shape(weights, count);
    for (int i = 0; i < count; i++) {
      pushes[from + i] = (float) (weights[i] * scale);
    }
  }

  /** Given weights above 1. */
  int clipped() {
    return clipped;
  }

  /** Targets whose strengths sum above 1, where at most one arc may be live. */
  int overweight() {
    return overweight;
  }

  private void weigh(double[] weights, int count) {
    switch (definition.weights().rule()) {
      case SHARE -> share(weights, count);
      case GIVEN -> {
        for (int i = 0; i < count; i++) {
          clipped += weights[i] > 1 ? 1 : 0;
          weights[i] = Math.min(1, weights[i]);
        }
      }
      case TRIES -> {
        for (int i = 0; i < count; i++) {
          if (weights[i] != lastTries) {
            lastTries = weights[i];
            lastChance = 1 - StrictMath.pow(1 - definition.weights().chance(), lastTries);
          }
          weights[i] = lastChance;
        }
      }
    }
  }

  private static void share(double[] weights, int count) {
    // Dividing by the largest first keeps the sum finite.
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, weights[i]);
    }
    double sum = 0;
    for (int i = 0; i < count && largest > 0; i++) {
      weights[i] /= largest;
      sum += weights[i];
    }
    for (int i = 0; i < count && sum > 0; i++) {
      weights[i] /= sum;
    }
  }

  /** Turns strengths into pushes, and returns the factor that normalizes them. */
  private double shape(double[] strengths, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double pushed = model.push(strengths[i]);
      if (!(pushed >= 0 && pushed <= Float.MAX_VALUE)) {
        throw new InputException(
            "the model %s turned the strength %s into the push %s; a push is finite and at least 0"
                .formatted(model.name(), strengths[i], pushed));
      }
      strengths[i] = model.liveArcs() == LiveArcs.NONE ? pushed : Math.min(1, pushed);
      sum += strengths[i];
    }
    if (model.liveArcs() != LiveArcs.AT_MOST_ONE || sum <= MOST_SUM) {
      return 1;
    }
    overweight++;
    return definition.overweight() == Overweight.KEEP ? 1 : 1 / sum;
  }
}
