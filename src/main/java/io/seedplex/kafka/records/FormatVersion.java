package io.seedplex.kafka.records;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.model.Version;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The version byte that starts every record in a store or an internal topic. */
public final class FormatVersion {
  public static final int VERSION = 1;

  /** A record was written by a release that this one does not know. */
  public static final class UnknownException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnknownException(String found) {
      super(
          "a stored record has "
              + found
              + ", but Seedplex "
              + Version.CURRENT
              + " reads format version "
              + VERSION
              + "; run the release that wrote it, or a later one");
    }
  }

  private FormatVersion() {}

  public static ByteWriter writer() {
    return new ByteWriter().oneByte(VERSION);
  }

  /** A reader that stands after the version. */
  public static ByteReader reader(byte @Nullable [] record) {
    if (record == null || record.length == 0) {
      throw new UnknownException("no format version");
    }
    ByteReader reader = new ByteReader(record);
    int version = reader.oneByte();
    if (version != VERSION) {
      throw new UnknownException("the unknown format version " + version);
    }
    return reader;
  }

  public static byte[] wrap(byte[] content) {
    return writer().raw(content, 0, content.length).toArray();
  }

  public static byte[] unwrap(byte[] record) {
    return Arrays.copyOfRange(record, reader(record).position(), record.length);
  }
}
