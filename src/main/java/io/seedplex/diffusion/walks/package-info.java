/** Counts expected live walks, which bound each person's reach from above. */
@NullMarked
package io.seedplex.diffusion.walks;

import org.jspecify.annotations.NullMarked;
