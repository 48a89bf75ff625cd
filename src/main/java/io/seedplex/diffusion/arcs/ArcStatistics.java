package io.seedplex.diffusion.arcs;

/**
 * What compiling a layer showed.
 *
 * @param clipped arcs whose given weight was above 1
 * @param overweight accounts whose chances summed above 1 where at most one arc may be live
 * @param followers the arcs out of each account
 */
public record ArcStatistics(ModelTraits traits, int clipped, int overweight, int[] followers) {}
