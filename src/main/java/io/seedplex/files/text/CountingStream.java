package io.seedplex.files.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** A stream that passes on the bytes of another, and tells a listener how many each read gave. */
public class CountingStream extends InputStream {
  private final InputStream in;
  private final LongConsumer listener;
  private boolean ended;

  public CountingStream(InputStream in, LongConsumer listener) {
    this.in = in;
    this.listener = listener;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    int count = in.read(into, from, length);
    ended = count < 0;
    listener.accept(Math.max(count, 0));
    return count;
  }

  @Override
  public int read() throws IOException {
    return readOneByte(this);
  }

  /**
   * Implements {@code read()} for a stream that does its work in {@code read(byte[], int, int)}.
   */
  static int readOneByte(InputStream in) throws IOException {
    byte[] one = new byte[1];
    return in.readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  /**
   * A gzip file may be several gzip files joined, and GZIPInputStream calls this to learn whether
   * another follows. A pipe would answer 0 while it waits for more, and the rest would be lost, so
   * this says 1 until the end.
   */
  @Override
  public int available() {
    return ended ? 0 : 1;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
