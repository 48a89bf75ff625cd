package io.seedplex.stream.coordinator.graph;

import io.seedplex.model.AccountId;
import io.seedplex.stream.store.ErasureDigests;

/**
 * A part of the coordinator whose edge tables hold ids. {@link ErasedIds} calls it for each
 * erasure. The ids leave the tables at once, and their bytes leave the store once the delay that
 * the operator has set for purging has passed.
 */
interface ErasableStore {

  void forget(AccountId account);

  /**
   * Removes those ids of a layer whose {@link ErasureDigests#inSpace digest in this id space} is
   * among {@code digests}.
   */
  void dropErased(String layer, String idSpace, long[] digests);
}
