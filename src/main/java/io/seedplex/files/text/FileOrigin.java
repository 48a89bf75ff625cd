package io.seedplex.files.text;

import java.util.Map;
import java.util.function.Consumer;

/**
 * The input that an open file belongs to. That is usually the file alone, but a table may also be
 * split into several files, called parts, in a folder or an archive.
 */
public interface FileOrigin {
  /** The origin of a file that is the whole input and is read only once. */
  FileOrigin SINGLE = new FileOrigin() {};

  /**
   * The values that the names of this file's folders add to each of its rows, by heading. A file in
   * the folder {@code layer=mail} has the value "mail" in a column "layer".
   */
  default Map<String, String> folderColumns() {
    return Map.of();
  }

  /** Opens each remaining file of a split table in turn, and passes it to {@code reader}. */
  default void forEachLaterPart(Consumer<TextFile> reader) {}

  /**
   * Opens the input a second time and passes it to {@code reader}, reporting nothing to the user
   * and skipping unreadable rows. It does nothing for a pipe, which can be read only once.
   */
  default void readAgain(Consumer<TextFile> reader) {}
}
