package io.seedplex.seeding.choice;

import io.seedplex.model.Command;
import java.util.function.DoubleSupplier;

/**
 * What an algorithm chose, and what its samples prove. Each bound fails with a chance of at most
 * {@link Bounds#RISK}.
 *
 * @param lower on the reach of these seeds; 0 if the algorithm has none
 * @param upper on the best possible reach, worked out on demand; infinite if it has none
 */
public record Choice(
    Picks picks, Command.Estimator estimator, double lower, DoubleSupplier upper) {}
