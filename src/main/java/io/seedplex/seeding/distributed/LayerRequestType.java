package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteWriter;

/**
 * The kind of a request to a {@link LayerWorker}, which is sent as the request's first byte. The
 * ordinals may change between releases, because both ends of a job run the same version and
 * requests are not stored.
 */
enum LayerRequestType {
  /** Compiles the layer's arcs. */
  OPEN,
  /** Chooses seeds inside the layer. */
  SOLVE,
  /** Extends reverse-reachable sets through the layer. */
  EXTEND_SETS,
  /** Starts a chunk of simulations from their seeds. */
  START_CASCADES,
  /** Extends those simulations from people whom other layers activated. */
  EXTEND_CASCADES,
  /** Counts the people whom those simulations reached, and ends them. */
  COUNT_CASCADES,

  /** Starts counting walks. The next two extend them by one arc, and fetch the totals. */
  START_WALKS,
  STEP_WALKS,
  TOTAL_WALKS,
  /** Counts each account's followers among some accounts. */
  COUNT_FOLLOWERS,
  /** Frees everything that the job holds for the layer. */
  CLOSE;

  ByteWriter begin() {
    return new ByteWriter().oneByte(ordinal());
  }
}
