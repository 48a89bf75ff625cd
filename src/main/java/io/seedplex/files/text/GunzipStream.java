package io.seedplex.files.text;

import io.seedplex.model.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * A stream of a file's bytes that unpacks them if they are gzipped. It goes by the first two bytes,
 * not by the file's name, and refuses a file that expands suspiciously.
 */
final class GunzipStream extends InputStream {
  /**
   * Real graph files compress about tenfold at most. A file that unpacks to more than this many
   * times its size, and to more than {@link #UNCHECKED_BYTES}, is taken for a gzip bomb.
   */
  private static final int MAX_RATIO = 100;

  private static final int UNCHECKED_BYTES = 4 << 20;
  private static final int BUFFER_BYTES = 1 << 16;

  private final InputStream in;
  private final FileLog log;
  private long packed;
  private long unpacked;

  /**
   * {@code progress} receives the number of bytes of each read from {@code file}. The caller closes
   * {@code file}.
   */
  GunzipStream(InputStream file, FileLog log, LongConsumer progress) throws IOException {
    this.log = log;
    InputStream buffered = new BufferedInputStream(new CountingStream(file, progress));
    buffered.mark(2);
    boolean gzipped = buffered.read() == 0x1F && buffered.read() == 0x8B;
    buffered.reset();
    try {
      in = gzipped ? new GZIPInputStream(buffered, BUFFER_BYTES) : buffered;
    } catch (ZipException | EOFException e) {
      throw damaged();
    }
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    int count;
    try {
      count = in.read(into, from, length);
    } catch (ZipException | EOFException e) {
      throw damaged();
    }
    unpacked += Math.max(count, 0);
    if (unpacked > UNCHECKED_BYTES && unpacked > packed * MAX_RATIO) {
      throw log.refusal(
          "it unpacks to more than the limit of %s times its size; if it really is a graph, unpack it first"
              .formatted(MAX_RATIO));
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    return readOneByte(this);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /**
   * Implements {@code read()} for a stream that does its work in {@code read(byte[], int, int)}.
   */
  static int readOneByte(InputStream in) throws IOException {
    byte[] one = new byte[1];
    return in.readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  private InputException damaged() {
    return log.refusal("its gzip data is damaged or cut short");
  }

  /** The file's packed bytes, counted as they are read. */
  private final class CountingStream extends InputStream {
    private final InputStream file;
    private final LongConsumer progress;
    private boolean ended;

    CountingStream(InputStream file, LongConsumer progress) {
      this.file = file;
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int from, int length) throws IOException {
      int count = file.read(into, from, length);
      ended = count < 0;
      packed += Math.max(count, 0);
      progress.accept(Math.max(count, 0));
      return count;
    }

    @Override
    public int read() throws IOException {
      return readOneByte(this);
    }

    /**
     * GZIPInputStream calls this to learn whether another gzip member follows. A pipe would answer
     * 0 while it waits for more, and the rest would be lost, so this says 1 until the end.
     */
    @Override
    public int available() {
      return ended ? 0 : 1;
    }
  }
}
