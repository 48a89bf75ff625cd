/**
 * Opens an input, which may be compressed, archived, or split into a folder of files. {@link
 * io.seedplex.files.packing.InputOpener} is the entry point.
 */
@NullMarked
package io.seedplex.files.packing;

import org.jspecify.annotations.NullMarked;
