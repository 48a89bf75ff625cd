/**
 * What the processors of one instance share: its thread pools, heap budget, meters and message
 * sender.
 */
@NullMarked
package io.seedplex.stream.instance;

import org.jspecify.annotations.NullMarked;
