/** Writes HTML pages with SVG plots that need no script and no other file. */
@NullMarked
package io.seedplex.report;

import org.jspecify.annotations.NullMarked;
