package io.seedplex.files.text;

import java.util.Map;
import java.util.function.Consumer;

/**
 * The input that an open file belongs to. That is mostly the file alone, but a table may also be
 * split into several files, called parts, in a folder or an archive.
 */
public interface FileOrigin {
  /** The origin of a file that has no other parts and is read only once. */
  FileOrigin SINGLE = new FileOrigin() {};

  /**
   * The columns that the folders above this part give it, by their headings. A part in the folder
   * {@code layer=mail} has the value "mail" in a column "layer".
   */
  default Map<String, String> folderColumns() {
    return Map.of();
  }

  /** Opens each of the parts after this one in turn, and passes it to {@code reader}. */
  default void forEachLaterPart(Consumer<TextFile> reader) {}

  /**
   * Opens the input a second time and passes it to {@code reader}, without notes and with bad rows
   * skipped. It does nothing for a pipe, which can be read only once.
   */
  default void readAgain(Consumer<TextFile> reader) {}
}
