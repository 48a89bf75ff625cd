package io.seedplex.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing array of bytes. {@link ByteReader} reads back what it writes, method for method. */
public final class ByteWriter {
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private byte[] bytes;
  private int size;

  public ByteWriter() {
    this(64);
  }

  public ByteWriter(int capacity) {
    bytes = new byte[capacity];
  }

  public int size() {
    return size;
  }

  /** The array behind this writer, not a copy. Only its first {@link #size} bytes count. */
  public byte[] array() {
    return bytes;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public ByteWriter oneByte(int oneByte) {
    makeRoom(1);
    bytes[size++] = (byte) oneByte;
    return this;
  }

  /** A number that is usually small and not negative, at seven bits a byte. */
  public ByteWriter varLong(long value) {
    makeRoom(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** A number that is usually near zero, on either side. */
  public ByteWriter zigZag(long value) {
    return varLong((value << 1) ^ (value >> 63));
  }

  /** Eight bytes, which sort as the number does while it is not negative. */
  public ByteWriter fixedLong(long value) {
    makeRoom(Long.BYTES);
    LONGS.set(bytes, size, value);
    size += Long.BYTES;
    return this;
  }

  /** An exact double. Round values end in zero bits, and so take two or three bytes. */
  public ByteWriter varDouble(double value) {
    return varLong(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  public ByteWriter string(String text) {
    return bytes(text.getBytes(UTF_8));
  }

  public ByteWriter bytes(byte[] source) {
    return varLong(source.length).raw(source, 0, source.length);
  }

  /** Bytes without their length. */
  public ByteWriter raw(byte[] source, int from, int to) {
    makeRoom(to - from);
    System.arraycopy(source, from, bytes, size, to - from);
    size += to - from;
    return this;
  }

  private void makeRoom(int more) {
    if (more > bytes.length - size) {
      bytes = ByteArrays.grow(bytes, Math.addExact(size, more), size);
    }
  }
}
