package io.seedplex.files.text;

import io.seedplex.model.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file's bytes, unpacked if it is gzipped, whatever its name says. */
final class GunzipStream extends InputStream {
  /** Graphs shrink about tenfold at most. A file that grows past both limits is a bomb. */
  private static final int MOST_RATIO = 100;

  private static final int FREE_BYTES = 4 << 20;
  private static final int BUFFER_BYTES = 1 << 16;

  private final InputStream in;
  private final FileLog log;
  private long packed;
  private long unpacked;

  /** {@code progress} is told of each run of bytes that is taken from {@code file}. */
  GunzipStream(InputStream file, FileLog log, LongConsumer progress) throws IOException {
    this.log = log;
    InputStream buffered = new BufferedInputStream(new Counted(file, progress));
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
  public int read(byte[] into, int from, int most) throws IOException {
    int count;
    try {
      count = in.read(into, from, most);
    } catch (ZipException | EOFException e) {
      throw damaged();
    }
    unpacked += Math.max(count, 0);
    if (unpacked > FREE_BYTES && unpacked > packed * MOST_RATIO) {
      throw log.refusal(
          "it unpacks to more than the limit of "
              + MOST_RATIO
              + " times its size; if it really is a graph, unpack it first");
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

  static int readOneByte(InputStream in) throws IOException {
    byte[] one = new byte[1];
    return in.readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  private InputException damaged() {
    return log.refusal("its gzip data is damaged or cut short");
  }

  private final class Counted extends InputStream {
    private final InputStream file;
    private final LongConsumer progress;
    private boolean ended;

    Counted(InputStream file, LongConsumer progress) {
      this.file = file;
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int from, int most) throws IOException {
      int count = file.read(into, from, most);
      ended = count < 0;
      packed += Math.max(count, 0);
      progress.accept(Math.max(count, 0));
      return count;
    }

    @Override
    public int read() throws IOException {
      return readOneByte(this);
    }

    /** Gzip asks this to learn whether another member follows, which a pipe cannot tell yet. */
    @Override
    public int available() {
      return ended ? 0 : 1;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
