package io.seedplex.files.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Json;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongConsumer;

/**
 * A file that is open for reading: its lines, the options that were given for it, and the log of
 * what is found out about it.
 */
public record TextFile(Path path, LineReader lines, ReadOptions options, FileLog log) {
  /**
   * Opens a file, passes it to {@code reader}, and closes it.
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
    try (InputStream in = Files.newInputStream(path);
        LineReader lines = LineReader.open(in, options, log, progress)) {
      T result = reader.apply(new TextFile(path, lines, options, log));
      log.refuseIfBadRows();
      return result;
    } catch (AccessDeniedException e) {
      throw log.refusal("there is no permission to read it");
    } catch (IOException | UncheckedIOException e) {
      throw log.refusal("it cannot be read: " + e.getMessage());
    } catch (InputException e) {
      throw log.withFileName(e);
    }
  }

  /** Reads a file with the default options, and discards its notes. */
  public static <T> T read(Path path, Function<TextFile, T> reader) {
    return read(path, ReadOptions.NONE, new FileLog(path.toString(), false), bytes -> {}, reader);
  }

  /** Reads a file that holds one JSON document, in any encoding. */
  public static JsonNode readJson(Path path) {
    return read(path, TextFile::readJson);
  }

  /** This file with a throwaway log, for a trial look at its first lines that leaves no notes. */
  public TextFile withoutNotes() {
    return new TextFile(path, lines, options, new FileLog(path.toString(), false));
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

  /** The file's name in lower case, without {@code .gz}. */
  public String lowerCaseName() {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
  }
}
