package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteWriter;

/**
 * The kind of a request to a {@link LayerLearner}, which is sent as the request's first byte.
 * Requests are not stored, so the ordinals may change between releases.
 */
public enum LearningRequest {
  /** Brings the adoptions of the layer's accounts. */
  OPEN,
  /** Finds which adoptions of some items came after an exposure. */
  FIND_EXPOSURES,
  /** Lists, for each exposure that was found, the two adoptions that it connects. */
  LIST_EXPOSURES,
  /** Starts a fit to those exposures. */
  START_FIT,
  /** Runs one round of that fit. */
  STEP,
  /** Predicts the held-out items with the fits so far. */
  PREDICT,
  /** Describes the latest fit. */
  SUMMARIZE,
  /** Fetches the latest fit's strengths, for one range of accounts after another. */
  FETCH_STRENGTHS;

  public ByteWriter begin() {
    return new ByteWriter().oneByte(ordinal());
  }
}
