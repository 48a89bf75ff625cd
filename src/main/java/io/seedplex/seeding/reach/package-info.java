/** Estimates the reach of given seeds, with confidence intervals and proven bounds. */
@NullMarked
package io.seedplex.seeding.reach;

import org.jspecify.annotations.NullMarked;
