package io.seedplex.files.typed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TypedCell;
import io.seedplex.files.text.TypedCell.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.LongFunction;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/**
 * The conversion of one Parquet column's values into cells. The library passes each value to one of
 * the {@code add} methods, according to its physical type. What the value means, such as a date or
 * a decimal, is in the column's logical type, or for older writers in its converted type.
 */
final class ParquetValues extends PrimitiveConverter {
  private static final double EXACT_FLOATS = 0x1p24;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /**
   * Databases have decimals of up to 76 digits. One that is far longer is treated as binary data.
   */
  private static final int MAX_DECIMAL_DIGITS = 100;

  private static final TypedCell BINARY = new TypedCell("(binary data)", Kind.OTHER);

  private final SchemaElement column;
  private final LogicalType logical;
  private final @Nullable ConvertedType converted;
  private final LongFunction<TypedCell> ofWholeNumber;
  private final boolean unsigned;
  private @Nullable Dictionary dictionary;

  /** The cells of the dictionary's entries that have been used, so that each is converted once. */
  private @Nullable TypedCell[] entries = new TypedCell[0];

  private TypedCell last = TypedCell.EMPTY;

  ParquetValues(SchemaElement column) {
    this.column = column;
    logical = column.isSetLogicalType() ? column.getLogicalType() : new LogicalType();
    converted = column.getConverted_type();
    unsigned =
        logical.isSetINTEGER()
            ? !logical.getINTEGER().isIsSigned()
            : String.valueOf(converted).startsWith("UINT");
    ofWholeNumber = meaningOfWholeNumbers();
  }

  private LongFunction<TypedCell> meaningOfWholeNumbers() {
    if (logical.isSetTIMESTAMP()) {
      TimeUnit unit = logical.getTIMESTAMP().getUnit();
      return since1970(
          unit.isSetMILLIS()
              ? ChronoUnit.MILLIS
              : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS);
    }
    if (converted == ConvertedType.TIMESTAMP_MILLIS
        || converted == ConvertedType.TIMESTAMP_MICROS) {
      return since1970(
          converted == ConvertedType.TIMESTAMP_MILLIS ? ChronoUnit.MILLIS : ChronoUnit.MICROS);
    }
    if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      return since1970(ChronoUnit.DAYS);
    }
    if (logical.isSetTIME() || String.valueOf(converted).startsWith("TIME_")) {
      return value -> new TypedCell("(time of day)", Kind.OTHER);
    }
    if (isDecimal()) {
      return value -> decimal(BigInteger.valueOf(value));
    }
    return value -> TypedCell.exact(unsigned ? Long.toUnsignedString(value) : Long.toString(value));
  }

  private static LongFunction<TypedCell> since1970(ChronoUnit unit) {
    return value -> TypedCell.ofTime(Instant.EPOCH.plus(value, unit));
  }

  private boolean isDecimal() {
    return logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL;
  }

  private TypedCell decimal(BigInteger unscaled) {
    int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : column.getScale();
    boolean sane =
        scale >= 0 && scale <= MAX_DECIMAL_DIGITS && unscaled.bitLength() <= 4 * MAX_DECIMAL_DIGITS;
    return sane ? TypedCell.ofDecimal(new BigDecimal(unscaled, scale)) : BINARY;
  }

  /** The cell of the value that was added last. */
  TypedCell last() {
    return last;
  }

  @Override
  public void addInt(int value) {
    addLong(unsigned ? Integer.toUnsignedLong(value) : value);
  }

  @Override
  public void addLong(long value) {
    last = ofWholeNumber.apply(value);
  }

  /** The float nearest to 0.1 is read as 0.1, which is what its writer would put in a CSV file. */
  @Override
  public void addFloat(float value) {
    last = TypedCell.ofFloat(Double.parseDouble(NumberOutput.toString(value, true)), EXACT_FLOATS);
  }

  @Override
  public void addDouble(double value) {
    last = TypedCell.ofFloat(value, TypedCell.EXACT_DOUBLES);
  }

  @Override
  public void addBoolean(boolean value) {
    last = new TypedCell(String.valueOf(value), Kind.OTHER);
  }

  @Override
  public void addBinary(Binary value) {
    ByteBuffer bytes = value.toByteBuffer();
    if (column.getType() == Type.INT96) {
      // Spark and Impala store a time as the nanoseconds of its day, and that day's Julian number.
      long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
      last =
          TypedCell.ofTime(
              Instant.EPOCH
                  .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
                  .plusNanos(nanos));
    } else if (isDecimal()) {
      last = decimal(new BigInteger(value.getBytes()));
    } else if (logical.isSetUUID()) {
      last =
          TypedCell.exact(
              new UUID(bytes.order(ByteOrder.BIG_ENDIAN).getLong(), bytes.getLong()).toString());
    } else if (logical.isSetFLOAT16() || converted == ConvertedType.INTERVAL) {
      last = BINARY;
    } else {
      last = text(value);
    }
  }

  /**
   * Returns the value as text, or as binary data if it is too long or not valid UTF-8. Decoding
   * replaces malformed bytes, so only valid UTF-8 encodes back to the same bytes.
   */
  private static TypedCell text(Binary value) {
    if (value.length() > LineReader.MAX_BYTES) {
      return BINARY;
    }
    String text = value.toStringUsingUTF8();
    boolean valid =
        text.indexOf(0xFFFD) < 0 || Arrays.equals(text.getBytes(UTF_8), value.getBytes());
    return valid ? TypedCell.exact(text) : BINARY;
  }

  @Override
  public boolean hasDictionarySupport() {
    return true;
  }

  @Override
  public void setDictionary(Dictionary next) {
    dictionary = next;
    entries = new TypedCell[next.getMaxId() + 1];
  }

  @Override
  public void addValueFromDictionary(int id) {
    TypedCell known = entries[id];
    if (known != null) {
      last = known;
      return;
    }
    Dictionary stored = requireNonNull(dictionary);
    switch (column.getType()) {
      case INT32 -> addInt(stored.decodeToInt(id));
      case INT64 -> addLong(stored.decodeToLong(id));
      case FLOAT -> addFloat(stored.decodeToFloat(id));
      case DOUBLE -> addDouble(stored.decodeToDouble(id));
      case BOOLEAN -> addBoolean(stored.decodeToBoolean(id));
      default -> addBinary(stored.decodeToBinary(id));
    }
    entries[id] = last;
  }
}
