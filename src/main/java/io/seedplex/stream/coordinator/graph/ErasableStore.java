package io.seedplex.stream.coordinator.graph;

import io.seedplex.model.AccountId;
import io.seedplex.stream.store.ErasureDigests;

/**
 * A part of the coordinator whose edge tables hold ids. {@link ErasedIds} calls it for each
 * erasure. The ids leave the tables at once, and their bytes leave the store after the purge delay.
 */
interface ErasableStore {

  void forget(AccountId account);

  /** Removes those ids of a layer that have one of the {@link ErasureDigests} in this id space. */
  void dropErased(String layer, String idSpace, long[] digests);
}
