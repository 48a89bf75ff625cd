package io.seedplex.graph;

/**
 * The mark that an erased id leaves, by which later events about it are known and dropped.
 *
 * @param digest a one-way hash of the id
 * @param group the same for all ids that were erased as one person
 */
public record ErasureMark(long digest, long group) {}
