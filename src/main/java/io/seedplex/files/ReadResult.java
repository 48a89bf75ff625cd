package io.seedplex.files;

import io.seedplex.graph.Multiplex;
import java.util.List;

/**
 * A multiplex, and how it was read.
 *
 * @param warnings about the inputs together, not any one file
 */
public record ReadResult(Multiplex multiplex, List<FileReport> files, List<String> warnings) {}
