/**
 * The readers of graph files, one for each format. {@link io.seedplex.files.formats.GraphFile}
 * chooses the reader and collects the layers.
 */
@NullMarked
package io.seedplex.files.formats;

import org.jspecify.annotations.NullMarked;
