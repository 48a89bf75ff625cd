/**
 * Chooses seeds on the past alone, and scores them on what came after, compared with the most
 * followed and the most active people. {@link io.seedplex.backtest.Backtest} is the entry point.
 */
@NullMarked
package io.seedplex.backtest;

import org.jspecify.annotations.NullMarked;
