package io.seedplex.model;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The reach that a command asks for: a number of people, or a percentage of its audience.
 *
 * @param percent whether {@code amount} is a percentage
 */
public record TargetReach(double amount, boolean percent) {
  private static final Pattern FORM =
      Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?\\s*(%?)");

  /** Reads a number such as {@code 5000}, or a share such as {@code 20%}. */
  public static TargetReach parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (parts.matches()) {
      double amount = Double.parseDouble(parts.group(1) + requireNonNullElse(parts.group(2), ""));
      boolean percent = !parts.group(3).isEmpty();
      if (amount > 0 && amount <= (percent ? 100 : Integer.MAX_VALUE)) {
        return new TargetReach(amount, percent);
      }
    }
    throw new InputException(
        "targetReach must be a number of people above 0, or a share up to \"100%\", not "
            + InputException.quote(text));
  }

  /** Returns the target in people, for an audience of this size. */
  public double people(int audience) {
    return percent ? amount * audience / 100 : amount;
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static TargetReach fromJson(Object value) {
    return parse(value.toString());
  }

  @JsonValue
  Object toJson() {
    BigDecimal plain =
        new BigDecimal(BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString());
    return percent ? plain.toPlainString() + "%" : plain;
  }
}
