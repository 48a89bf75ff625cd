/**
 * Reads multiplexes from manifests, graph files and tables, and writes them back. {@link
 * io.seedplex.files.MultiplexReader} and {@link io.seedplex.files.ManifestWriter} are the entry
 * points.
 */
@NullMarked
package io.seedplex.files;

import org.jspecify.annotations.NullMarked;
