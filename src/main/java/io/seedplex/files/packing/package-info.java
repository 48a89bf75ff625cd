/**
 * Opens an input, whatever is around its data: a folder of parts, an archive or compression. {@link
 * io.seedplex.files.packing.InputOpener} is the entry point.
 */
@NullMarked
package io.seedplex.files.packing;

import org.jspecify.annotations.NullMarked;
