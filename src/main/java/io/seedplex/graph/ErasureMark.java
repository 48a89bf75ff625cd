package io.seedplex.graph;

/**
 * The trace that an erased id leaves, so that later events about it can be recognized and dropped.
 *
 * @param digest a one-way hash of the id
 * @param group a number that is the same for all ids that were erased as one person
 */
public record ErasureMark(long digest, long group) {}
