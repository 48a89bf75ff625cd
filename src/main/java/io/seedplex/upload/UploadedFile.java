package io.seedplex.upload;

import java.nio.file.Path;

/** One file of an upload. It lies in an {@link UploadFolder}. */
record UploadedFile(FileKind kind, Path path) {
  String name() {
    return String.valueOf(path.getFileName());
  }
}
