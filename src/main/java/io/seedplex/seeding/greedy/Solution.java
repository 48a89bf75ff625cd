package io.seedplex.seeding.greedy;

import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.reach.TailBounds;
import java.util.function.DoubleSupplier;

/**
 * The picks of a solver, with the bounds that its samples prove. Each bound fails with a
 * probability of at most {@link TailBounds#RISK}.
 *
 * @param lower a lower bound on the reach of the picks and the included people; 0 if the solver has
 *     none
 * @param upper an upper bound on the best possible reach, computed on demand; infinite if the
 *     solver has none
 */
public record Solution(
    RankedSeeds picks, Command.Estimator estimator, double lower, DoubleSupplier upper) {}
