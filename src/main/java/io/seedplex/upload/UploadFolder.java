package io.seedplex.upload;

import static io.seedplex.model.InputException.quote;

import io.seedplex.events.Json;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A temporary folder with the files of one upload, until closing deletes it. The files keep their
 * names, since a name tells the readers a file's format and layer, and a manifest refers to it.
 */
public final class UploadFolder implements AutoCloseable {
  /** The longest name that common file systems take. */
  private static final int NAME_BYTES = 255;

  private final Path root;
  private final Path directory;
  private final List<UploadedFile> files = new ArrayList<>();

  UploadFolder(Path parent) throws IOException {
    root = Files.createTempDirectory(Files.createDirectories(parent), "upload").toAbsolutePath();
    directory = Files.createDirectory(root.resolve("files"));
  }

  /** A directory for files that are still arriving. It is deleted with this folder. */
  public Path spool() {
    return root;
  }

  /**
   * Moves a file that has arrived into this folder, under the last part of the name it was given.
   */
  public void add(FileKind kind, String givenName, Path arrived) throws IOException {
    String name =
        Limits.name(
            "a file's name",
            givenName.substring(
                Math.max(givenName.lastIndexOf('/'), givenName.lastIndexOf('\\')) + 1));
    if (!staysInside(name) || name.getBytes(StandardCharsets.UTF_8).length > NAME_BYTES) {
      throw new InputException(quote(givenName) + " cannot be the name of a file here; rename it");
    }
    Path path = directory.resolve(name);
    if (Files.exists(path)) {
      throw new InputException("two files are named " + quote(name) + "; rename one of them");
    }
    files.add(new UploadedFile(kind, Files.move(arrived, path)));
  }

  /** Whether a text is a plain name, which as a path can lead only to a file of this folder. */
  boolean staysInside(String name) {
    try {
      return !name.matches("(?s)\\.{0,2}|.*[/\\\\].*")
          && directory.equals(directory.resolve(name).getParent());
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** Removes this folder's path from a reader's message, which leaves the names that were sent. */
  String withoutPath(String message) {
    return message.replace(directory + directory.getFileSystem().getSeparator(), "");
  }

  List<UploadedFile> files() {
    return List.copyOf(files);
  }

  /** Returns a path beside the uploaded files that none of them has, and no manifest can know. */
  Path unusedPath() {
    return directory.resolve(UUID.randomUUID().toString());
  }

  /** Writes a manifest beside the uploaded files, and returns its path. */
  Path writeManifest(Object manifest) {
    try {
      return Files.write(Path.of(unusedPath() + ".json"), Json.write(manifest));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    deleteContents(root);
    Files.delete(root);
  }

  static void deleteContents(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.skip(1).sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }
}
