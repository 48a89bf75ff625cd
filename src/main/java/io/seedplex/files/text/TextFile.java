package io.seedplex.files.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Json;
import io.seedplex.model.Limits;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file that is open for reading: its text, the options that were given for it, and the log of
 * what is found out about it.
 *
 * @param path the input as the user named it, which may be a folder or an archive around the file
 * @param name the file's own name in lower case, without an extension such as .gz
 * @param typedRows the rows of a Parquet file, a workbook or JSON records, which have no {@code
 *     lines}; null for any other file
 */
public record TextFile(
    Path path,
    String name,
    LineReader lines,
    @Nullable TypedRows typedRows,
    FileOrigin origin,
    ReadOptions options,
    FileLog log) {
  /**
   * Opens a file of text, which may be compressed, passes it to {@code reader}, and closes it.
   *
   * @param progress receives the number of bytes of each read from the file
   * @throws InputException naming the file, if it cannot be read or has bad rows
   */
  public static <T> T read(
      Path path,
      ReadOptions options,
      FileLog log,
      LongConsumer progress,
      Function<TextFile, T> reader) {
    if (!Files.exists(path) || Files.isDirectory(path)) {
      throw log.refusal(Files.exists(path) ? "it is a folder, not a file" : "no such file");
    }
    UnpackLimit limit = new UnpackLimit(log, progress);
    return log.readFile(
        () -> {
          try (InputStream in = Files.newInputStream(path);
              FileContent content = FileContent.open(limit.countPacked(in), limit, log)) {
            if (content.signature() != FileSignature.TEXT) {
              throw log.refusal("it is an archive or a Parquet file, but must be text");
            }
            LineReader lines = LineReader.open(content.bytes(), options, log);
            String name = plainName(String.valueOf(path.getFileName()));
            return reader.apply(
                new TextFile(path, name, lines, null, FileOrigin.SINGLE, options, log));
          }
        });
  }

  /** Reads a file with the default options, without reporting what was guessed about it. */
  public static <T> T read(Path path, Function<TextFile, T> reader) {
    return read(path, ReadOptions.NONE, new FileLog(path.toString(), false), bytes -> {}, reader);
  }

  /** Reads a file that holds one JSON document, in any encoding. */
  public static JsonNode readJson(Path path) {
    return read(path, TextFile::readJson);
  }

  /** Returns a file's name in lower case, without an extension such as .gz. */
  public static String plainName(String name) {
    return FileContent.unpackedName(name).toLowerCase(Locale.ROOT);
  }

  /**
   * This file with a throwaway log, for a trial look at its first lines that reports nothing to the
   * user.
   */
  public TextFile withoutNotes() {
    return new TextFile(
        path, name, lines, typedRows, origin, options, new FileLog(path.toString(), false));
  }

  /** Parses the rest of this file as one JSON document. */
  private JsonNode readJson() {
    ByteWriter text = new ByteWriter();
    while (lines.next()) {
      text.raw(lines.bytes(), lines.from(), lines.to()).oneByte('\n');
      if (text.size() > Limits.BODY_BYTES) {
        throw log.refusal("it is longer than the limit of " + (Limits.BODY_BYTES >> 20) + " MiB");
      }
    }
    return Json.parse(text.toArray());
  }
}
