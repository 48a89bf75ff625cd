package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteWriter;

/**
 * The kind of a request to a {@link LayerLearner}, which is sent as the request's first byte.
 * Requests are not stored, so the ordinals may change between releases.
 */
public enum LearningRequest {
  /** Gives the learner the adoptions of the layer's accounts. It must be the first request. */
  OPEN,
  /**
   * Finds the {@link Exposures}: the adoptions that came after one of the same item by the source
   * of an arc to the adopter.
   */
  FIND_EXPOSURES,
  /**
   * Lists each pair of adoptions, an earlier and a later, that {@link #FIND_EXPOSURES} found to be
   * joined by an arc.
   */
  LIST_EXPOSURES,
  /**
   * Starts to learn the arcs' strengths under one {@link FitModel}, from what {@link
   * #FIND_EXPOSURES} found.
   */
  START_FIT,
  /** Runs one round of expectation maximization, which improves the strengths. */
  STEP,
  /**
   * Predicts who adopts the items that were held out of learning, once with the strengths learned
   * for IC and once with those for LT.
   */
  PREDICT,
  /** Asks for the {@link LayerFitSummary} of the strengths that were learned last. */
  SUMMARIZE,
  /** Fetches the strengths that were learned last, for one range of accounts at a time. */
  FETCH_STRENGTHS;

  public ByteWriter begin() {
    return new ByteWriter().oneByte(ordinal());
  }
}
