package io.seedplex.seeding.greedy;

import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.reach.TailBounds;
import java.util.function.DoubleSupplier;

/**
 * What an algorithm chose, and what its samples prove. Each bound fails with a chance of at most
 * {@link TailBounds#RISK}.
 *
 * @param lower on the reach of these seeds; 0 if the algorithm has none
 * @param upper on the best possible reach, worked out on demand; infinite if it has none
 */
public record Solution(
    RankedSeeds picks, Command.Estimator estimator, double lower, DoubleSupplier upper) {}
