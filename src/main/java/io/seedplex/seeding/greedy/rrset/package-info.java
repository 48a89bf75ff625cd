/**
 * Greedy maximum coverage over reverse-reachable sets, with the rules for when to stop sampling.
 */
@NullMarked
package io.seedplex.seeding.greedy.rrset;

import org.jspecify.annotations.NullMarked;
