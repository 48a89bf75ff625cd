package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteWriter;

/**
 * The first byte of a question. Both ends run the same version of one job, and nothing is stored.
 */
enum LayerRequestType {
  /** Compile the layer. */
  OPEN,
  /** Choose seeds inside it. */
  SOLVE,
  /** Continue reverse-reachable sets. */
  SAMPLE,
  /** Start cascades in some worlds. */
  START_TRIAL,
  /** Continue them from people whom other layers activated. */
  RELAY,
  /** Count whom they reached. */
  TALLY,
  START_WALKS,
  STEP_WALKS,
  TOTAL_WALKS,
  /** Let go of everything. */
  CLOSE;

  ByteWriter begin() {
    return new ByteWriter().oneByte(ordinal());
  }
}
