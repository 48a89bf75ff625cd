/**
 * The steps of learning that need one layer's arcs, and so run on the instance that owns the layer.
 * They see only the adoptions of that layer's accounts. docs/learning.md describes the method.
 */
@NullMarked
package io.seedplex.learning.layer;

import org.jspecify.annotations.NullMarked;
