package io.seedplex.files;

import io.seedplex.graph.Multiplex;
import java.util.List;

/**
 * The outcome of reading: the multiplex, and a report on each file.
 *
 * @param warnings problems that concern several files together, such as layers with equal ids and
 *     no links
 */
public record ReadResult(Multiplex multiplex, List<FileReport> files, List<String> warnings) {}
