/**
 * The half of learning that runs beside one layer, on the instance that owns it. It sees the arcs
 * and the adoptions of the layer's own accounts.
 */
@NullMarked
package io.seedplex.learning.layer;

import org.jspecify.annotations.NullMarked;
