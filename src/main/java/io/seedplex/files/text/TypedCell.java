package io.seedplex.files.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/**
 * A cell of a Parquet file, a workbook or a JSON record, written as the text that a CSV file would
 * hold. Its kind records how the file stored the value, which decides whether the cell may serve as
 * an id.
 */
public record TypedCell(String text, Kind kind) {
  public static final TypedCell EMPTY = exact("");

  /** A double holds every whole number below this, and rounds some of those above. */
  public static final double EXACT_DOUBLES = 0x1p53;

  /** What a cell was stored as. Only {@link #EXACT} is known to keep every character of an id. */
  public enum Kind {
    EXACT(""),
    FRACTION("a number with a fraction"),
    ROUNDED("a floating-point number, which may have lost its last digits"),
    DATE("a date"),
    LIST("a list"),
    OTHER("neither text nor a whole number"),
    /** A spreadsheet's formula whose result was not saved. It is of no use in any column. */
    UNCOMPUTED("a formula without its result");

    private final String description;

    Kind(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }

  public static TypedCell exact(String text) {
    return new TypedCell(text, Kind.EXACT);
  }

  /**
   * The cell of a floating-point number. A whole number is written without a fraction, because a
   * data frame turns a column of whole ids into floats if any value is missing.
   *
   * @param exactBelow the size from which the file's format rounds whole numbers
   */
  public static TypedCell ofFloat(double value, double exactBelow) {
    if (!Double.isFinite(value)) {
      return new TypedCell(String.valueOf(value), Kind.OTHER);
    }
    if (value == Math.rint(value) && Math.abs(value) < exactBelow) {
      return exact(String.valueOf((long) value));
    }
    String text = NumberOutput.toString(value, true);
    if (value == Math.rint(value)) {
      return new TypedCell(new BigDecimal(text).toBigInteger().toString(), Kind.ROUNDED);
    }
    return fraction(
        text.contains("E") && Math.abs(value) > 1 ? new BigDecimal(text).toPlainString() : text);
  }

  /** The cell of a decimal number, which keeps every digit. */
  public static TypedCell ofDecimal(BigDecimal value) {
    String text = value.stripTrailingZeros().toPlainString();
    return text.contains(".") ? fraction(text) : exact(text);
  }

  /**
   * Returns the cell of a number with a fraction. Exactly three decimals get a trailing 0, so that
   * the point in 1.125 is never taken for a thousands separator.
   */
  private static TypedCell fraction(String text) {
    boolean threeDecimals = text.length() - text.indexOf('.') == 4 && !text.contains("E");
    return new TypedCell(threeDecimals ? text + "0" : text, Kind.FRACTION);
  }

  public static TypedCell ofTime(Instant time) {
    return new TypedCell(time.toString(), Kind.DATE);
  }

  /** The cell of a list, whose items are joined by "|" like the tags in an accounts table. */
  public static TypedCell ofList(List<String> items) {
    return new TypedCell(String.join("|", items), Kind.LIST);
  }
}
