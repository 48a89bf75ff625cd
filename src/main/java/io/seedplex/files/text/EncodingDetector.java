package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file's encoding. Its first bytes show a mark, a declaration or UTF-16. Otherwise the
 * first line beyond ASCII decides between UTF-8 and Windows-1252, and every later line must agree.
 */
final class EncodingDetector {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int START_BYTES = 200;
  private static final Pattern DECLARED =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");
  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV",
          "\320\317\021\340", "an Excel workbook; save the sheet as CSV",
          "BZh91AY", "packed with bzip2; unpack it first",
          "\3757zXZ", "packed with xz; unpack it first",
          "(\265/\375", "packed with zstd; unpack it first",
          "\037\213", "gzipped twice; unpack it first",
          "PAR1\025", "a Parquet file; save it as CSV");

  private final FileLog log;
  private boolean stated;
  private long firstUtf8;
  private long firstWindows;

  EncodingDetector(FileLog log) {
    this.log = log;
  }

  /** The text of {@code bytes}, in which only lines in Windows-1252 are not yet UTF-8. */
  InputStream open(InputStream bytes, @Nullable Charset given) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, START_BYTES);
    byte[] first = in.readNBytes(START_BYTES);
    in.unread(first);
    String start = new String(first, ISO_8859_1);
    NOT_TEXT.forEach(
        (magic, what) -> {
          if (start.startsWith(magic)) {
            throw log.refusal("it is " + what);
          }
        });
    Charset charset = marked(start);
    if (charset == null) {
      charset = given == null ? unmarked(start) : given;
    }
    stated = charset != null;
    return charset == null || charset.equals(UTF_8) ? in : new TranscodingStream(in, charset, log);
  }

  /** The rules for a look at the start of the same file, which is never refused for its bytes. */
  static byte @Nullable [] recodeForPreview(byte[] bytes, int from, int to) {
    return isUtf8(bytes, from, to) ? null : fromWindows(bytes, from, to);
  }

  /** A line that goes beyond ASCII, in UTF-8; null if it is so already. */
  byte @Nullable [] recode(byte[] bytes, int from, int to, long line) {
    boolean utf8 = isUtf8(bytes, from, to);
    if (utf8 && firstUtf8 == 0) {
      firstUtf8 = line;
    } else if (!utf8 && firstWindows == 0) {
      firstWindows = line;
      log.guess("not UTF-8, so read as Windows-1252", "--encoding");
    }
    if (firstWindows > 0 && stated) {
      throw log.refusal(line, "this is not UTF-8, as the file was said to be");
    }
    if (firstWindows > 0 && firstUtf8 > 0) {
      throw log.refusal(
          "the encoding is ambiguous: line %d is UTF-8 and line %d is not; save the file again, or give --encoding"
              .formatted(firstUtf8, firstWindows));
    }
    return utf8 ? null : fromWindows(bytes, from, to);
  }

  private static byte[] fromWindows(byte[] bytes, int from, int to) {
    char[] chars = new String(bytes, from, to - from, WINDOWS).toCharArray();
    for (int i = 0; i < chars.length; i++) {
      // Five bytes have no character. Windows keeps their values, so that ids stay distinct.
      chars[i] = chars[i] == 0xFFFD ? (char) (bytes[from + i] & 0xFF) : chars[i];
    }
    return new String(chars).getBytes(UTF_8);
  }

  private static @Nullable Charset marked(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return start.charAt(0) == 0xFF ? UTF_16LE : UTF_16BE;
    }
    return start.startsWith("\357\273\277") ? UTF_8 : null;
  }

  private @Nullable Charset unmarked(String start) {
    if (start.length() >= 4 && (start.charAt(0) == 0) != (start.charAt(1) == 0)) {
      int high = start.charAt(0) == 0 ? 0 : 1;
      if (start.charAt(high + 2) == 0) {
        log.guess("read as UTF-16", "--encoding");
        return high == 0 ? UTF_16BE : UTF_16LE;
      }
    }
    Matcher declared = DECLARED.matcher(start);
    if (!declared.lookingAt() || declared.group(1).toLowerCase(Locale.ROOT).startsWith("utf")) {
      return null;
    }
    if (!Charset.isSupported(declared.group(1))) {
      throw log.refusal("its encoding is unknown: " + InputException.quote(declared.group(1)));
    }
    return Charset.forName(declared.group(1));
  }

  private static boolean isUtf8(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int length = bytes[at] >= 0 ? 1 : sequence(bytes, at, to);
      if (length == 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** The length of the well-formed sequence of several bytes at {@code at}, else 0. */
  private static int sequence(byte[] bytes, int at, int to) {
    int length = Integer.numberOfLeadingZeros(~(bytes[at] << 24));
    if (length < 2 || length > 4 || at + length > to) {
      return 0;
    }
    int point = bytes[at] & (0x7F >> length);
    for (int i = 1; i < length; i++) {
      if ((bytes[at + i] & 0xC0) != 0x80) {
        return 0;
      }
      point = (point << 6) | (bytes[at + i] & 0x3F);
    }
    int least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    boolean surrogate = point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
    return point < least || point > Character.MAX_CODE_POINT || surrogate ? 0 : length;
  }
}
