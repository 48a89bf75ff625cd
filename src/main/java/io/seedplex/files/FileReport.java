package io.seedplex.files;

import io.seedplex.files.text.ReadNote;
import io.seedplex.files.text.TextFile;
import java.util.List;

/**
 * A summary of how one file was read. The command {@code inspect --json} prints it, so the field
 * names must not change.
 *
 * @param kind the format of a graph file, or else "overlaps", "accounts", "erasures", "adoptions"
 *     or "fit"
 * @param rows the number of rows of data in the file, before any were dropped or merged
 */
public record FileReport(String file, String kind, long rows, List<ReadNote> notes) {
  /** The report on a file that has been read to its end. */
  static FileReport of(TextFile file, String kind, long rows) {
    return new FileReport(file.path().toString(), kind, rows, file.log().notes());
  }
}
