/**
 * Seedplex as a library: start at {@link io.seedplex.Seedplex}. This package and the types that
 * docs/java.md names are the public API. Every other type is internal, even where it is public.
 */
@NullMarked
package io.seedplex;

import org.jspecify.annotations.NullMarked;
