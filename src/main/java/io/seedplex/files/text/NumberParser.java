package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import io.seedplex.files.text.ReadOptions.Decimal;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's weights, thresholds and costs. The first number that can be read in only one way
 * settles whether the file has decimal points or decimal commas.
 */
public final class NumberParser {
  /**
   * So many digits and a power of ten are both exact doubles, so their quotient is rounded right.
   */
  private static final int EXACT_DIGITS = 15;

  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final String EXPONENT = "(?:[eE][-+]?\\d{1,9})?";
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(?:\\d++(?:\\.\\d*+)?|\\.\\d++)" + EXPONENT);
  private static final Pattern WITH_POINT =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[, '\\u2019]\\d{3}){1,9}(?:\\.\\d*+)?|" + PLAIN);
  private static final Pattern WITH_COMMA =
      Pattern.compile(
          "[-+]?(?:[1-9]\\d{0,2}(?:[. '\\u2019]\\d{3}){1,9}(?:,\\d*+)?|(?:\\d++(?:,\\d*+)?|,\\d++)"
              + EXPONENT
              + ")");
  private static final Pattern DRESSING = Pattern.compile("^\\p{Sc} ?| ?(?:\\p{Sc}|%)$");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(inf|infinity|nan)");

  private final FileLog log;
  private @Nullable Decimal decimal;

  /** Whether 1.234 needs other numbers to explain it, as it does between semicolons. */
  private final boolean doubtsPoints;

  public NumberParser(@Nullable Decimal decimal, boolean doubtsPoints, FileLog log) {
    this.decimal = decimal;
    this.doubtsPoints = doubtsPoints;
    this.log = log;
  }

  /** Whether some file could mean a number by this text. */
  public static boolean isNumber(String text) {
    String bare = bare(text);
    return WITH_POINT.matcher(bare).matches()
        || WITH_COMMA.matcher(bare).matches()
        || NOT_FINITE.matcher(bare).matches();
  }

  /** Lets numbers from further down explain those that come first. */
  public void detectDecimalMark(List<String> texts) {
    for (int i = 0; i < texts.size() && decimal == null; i++) {
      String bare = bare(texts.get(i));
      boolean point = WITH_POINT.matcher(bare).matches();
      if (point != WITH_COMMA.matcher(bare).matches()) {
        decimal = point ? Decimal.POINT : Decimal.COMMA;
        if (!point) {
          log.guess("decimal commas", "--decimal");
        }
      }
    }
  }

  /** A finite number of at least 0. {@code what} names it in the refusal. */
  public double parse(String what, byte[] bytes, int from, int to) {
    int mark = decimal == null ? -1000 : decimal == Decimal.POINT ? '.' : ',';
    long digits = 0;
    int point = -1;
    int at = from;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (bytes[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int count = to - from - (point < 0 ? 0 : 1);
    if (at == to && count > 0 && count <= EXACT_DIGITS) {
      return digits / TENS[point < 0 ? 0 : to - point - 1];
    }
    return parse(what, new String(bytes, from, to - from, UTF_8));
  }

  public double parse(String what, String text) {
    double value = Double.NaN;
    if (decimal == Decimal.POINT && PLAIN.matcher(text).matches()) {
      value = NumberInput.parseDouble(text, true);
    } else if (text.length() <= Limits.ID_BYTES) {
      value = dressed(what, text);
    }
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          what + " must be a finite number of at least 0, not " + InputException.quote(text));
    }
    return value + 0.0;
  }

  private double dressed(String what, String text) {
    detectDecimalMark(List.of(text));
    String bare = bare(text);
    boolean comma = decimal == Decimal.COMMA;
    if (!(comma ? WITH_COMMA : WITH_POINT).matcher(bare).matches()) {
      if ((comma ? WITH_POINT : WITH_COMMA).matcher(bare).matches()) {
        throw new InputException(
            "%s %s is ambiguous, since the file's decimal mark (--decimal) is a %s"
                .formatted(what, InputException.quote(text), comma ? "comma" : "point"));
      }
      return Double.NaN;
    }
    if (decimal == null) {
      settle(what, text);
    }
    String plain = bare.replaceAll(comma ? "[. '\\u2019]" : "[, '\\u2019]", "").replace(',', '.');
    if (bare.indexOf(comma ? '.' : ',') >= 0) {
      log.guess((comma ? "points" : "commas") + " in numbers mark thousands", "--decimal");
    }
    return text.endsWith("%")
        ? new BigDecimal(plain).scaleByPowerOfTen(-2).doubleValue()
        : Double.parseDouble(plain);
  }

  /** Deals with a number such as 1,234 or 1.234, of which nothing so far tells the meaning. */
  private void settle(String what, String text) {
    if (text.contains(",") || (doubtsPoints && text.contains("."))) {
      throw log.refusal(
          "%s %s is ambiguous: its mark may set off thousands or a fraction; give --decimal point or --decimal comma"
              .formatted(what, InputException.quote(text)));
    }
    if (text.contains(".")) {
      decimal = Decimal.POINT;
    }
  }

  /** Without a currency or percent sign, and with plain spaces. */
  private static String bare(String text) {
    return DRESSING.matcher(text.replace('\u00A0', ' ').replace('\u202F', ' ')).replaceAll("");
  }
}
