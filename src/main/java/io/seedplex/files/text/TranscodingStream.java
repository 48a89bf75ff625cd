package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/**
 * A stream that converts text from another encoding to UTF-8, and refuses the file at bytes that
 * are not valid in that encoding.
 */
final class TranscodingStream extends InputStream {
  private final Reader reader;
  private final Charset charset;
  private final FileLog log;
  private final char[] chars = new char[8192];
  private ByteBuffer ready = ByteBuffer.allocate(0);

  TranscodingStream(InputStream in, Charset charset, FileLog log) {
    reader = new InputStreamReader(in, charset.newDecoder());
    this.charset = charset;
    this.log = log;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    if (!ready.hasRemaining() && !fill()) {
      return -1;
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, from, count);
    return count;
  }

  @Override
  public int read() throws IOException {
    return CountingStream.readOneByte(this);
  }

  private boolean fill() throws IOException {
    try {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      // The two halves of a surrogate pair must be encoded together.
      if (Character.isHighSurrogate(chars[count - 1])) {
        chars[count++] = (char) reader.read();
      }
      ready = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      return true;
    } catch (CharacterCodingException e) {
      throw log.refusal("it is not valid " + charset + " text; name its encoding with --encoding");
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
