package io.seedplex.diffusion.arcs;

/**
 * The facts that were found while a layer's arcs were compiled.
 *
 * @param clipped how many arcs had a given weight above 1
 * @param overweight how many accounts had probabilities that sum above 1, in a model where at most
 *     one arc may be live
 * @param followers the number of arcs out of each account
 */
public record ArcStatistics(ModelTraits traits, int clipped, int overweight, int[] followers) {}
