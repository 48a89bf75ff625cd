/** Accounts for the heap, so that work which cannot fit is refused before it starts. */
@NullMarked
package io.seedplex.memory;

import org.jspecify.annotations.NullMarked;
