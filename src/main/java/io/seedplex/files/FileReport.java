package io.seedplex.files;

import io.seedplex.files.text.ReadNote;
import java.util.List;

/**
 * How one file was read.
 *
 * @param kind its format, or what its table lists
 * @param rows the edges, links or accounts that it holds, before any were dropped or merged
 */
public record FileReport(String file, String kind, long rows, List<ReadNote> notes) {}
