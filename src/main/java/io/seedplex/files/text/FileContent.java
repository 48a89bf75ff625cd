package io.seedplex.files.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * The bytes of a file, with any gzip, bzip2 or zstd compression undone.
 *
 * @param start a copy of the first bytes, by which the format is recognized
 * @param compressed whether {@code bytes} differ from what is stored
 */
public record FileContent(
    InputStream bytes, byte[] start, FileSignature signature, boolean compressed)
    implements Closeable {
  private static final int START_BYTES = 32 << 10;
  private static final int BUFFER_BYTES = 64 << 10;
  private static final int MAX_COMPRESSIONS = 2;
  private static final Pattern PACKING_EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.(gz|gzip|bz2|zst|zstd|zip|tar|tgz|tbz2|tzst)){1,4}$");

  /** Opens the content of {@code stored}. Closing the result closes {@code stored} too. */
  public static FileContent open(InputStream stored, UnpackLimit limit, FileLog log)
      throws IOException {
    InputStream in = stored;
    for (int depth = 0; depth <= MAX_COMPRESSIONS; depth++) {
      byte[] start = in.readNBytes(START_BYTES);
      PushbackInputStream whole = new PushbackInputStream(in, START_BYTES);
      whole.unread(start);
      FileSignature signature = FileSignature.of(start, log);
      switch (signature) {
        case GZIP, BZIP2, ZSTD -> in = decompress(whole, signature, limit.inner(), log);
        default -> {
          return new FileContent(whole, start, signature, depth > 0);
        }
      }
    }
    throw log.refusal("it is compressed more than twice; unpack it first");
  }

  /** A file's name without the extensions of compression and archives, such as .tar.gz. */
  public static String unpackedName(String name) {
    return PACKING_EXTENSIONS.matcher(name).replaceFirst("");
  }

  private static InputStream decompress(
      InputStream in, FileSignature signature, UnpackLimit limit, FileLog log) {
    InputStream packed = limit.countPacked(in);
    String name = signature.name().toLowerCase(Locale.ROOT);
    String damaged = "its " + name + " data is damaged or cut short";
    InputStream unpacked;
    try {
      unpacked =
          switch (signature) {
            case BZIP2 -> Bzip2.open(packed);
            case ZSTD -> Zstd.open(packed);
            default -> new GZIPInputStream(packed, BUFFER_BYTES);
          };
    } catch (IOException e) {
      throw log.refusal(damaged);
    } catch (NoClassDefFoundError e) {
      throw (signature == FileSignature.ZSTD ? OptionalLibrary.ZSTD : OptionalLibrary.COMPRESS)
          .missing(name, log);
    }
    return new CountingStream(unpacked, limit::addUnpacked) {
      @Override
      public int read(byte[] into, int from, int length) {
        try {
          return super.read(into, from, length);
        } catch (IOException e) {
          throw log.refusal(damaged);
        }
      }
    };
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  /** A class of its own, so that its optional library is loaded only for a file that needs it. */
  private static final class Bzip2 {
    static InputStream open(InputStream in) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(in), true);
    }
  }

  /**
   * A class of its own, so that the optional zstd library is loaded only for a file that needs it.
   */
  private static final class Zstd {
    static InputStream open(InputStream in) throws IOException {
      return new ZstdInputStreamNoFinalizer(in);
    }
  }
}
