package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The rule that turns an arc's weight into its strength. */
public record Weights(Rule rule, double chance) {
  public static final Weights SHARE = new Weights(Rule.SHARE, 0);
  public static final Weights GIVEN = new Weights(Rule.GIVEN, 0);
  public static final Weights LEARNED = new Weights(Rule.LEARNED, 0);

  /** The ways to compute a strength, which is always between 0 and 1. */
  public enum Rule {
    /** The strength is the weight divided by the sum of the weights into the same account. */
    SHARE,
    /** The strength is the weight itself, capped at 1. */
    GIVEN,
    /** Each unit of weight is one try that succeeds with {@link Weights#chance}. */
    TRIES,
    /** The strength was learned from a log of who adopted which item. */
    LEARNED
  }

  public static Weights tries(double chance) {
    if (!(chance > 0 && chance <= 1)) {
      throw invalid(String.valueOf(chance));
    }
    return new Weights(Rule.TRIES, chance);
  }

  public static Weights parse(String text) {
    if (text.equalsIgnoreCase("share")) {
      return SHARE;
    }
    if (text.equalsIgnoreCase("given")) {
      return GIVEN;
    }
    if (text.equalsIgnoreCase("learned")) {
      return LEARNED;
    }
    try {
      return tries(Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw invalid(InputException.quote(text));
    }
  }

  public Result.Strengths origin() {
    return switch (rule) {
      case SHARE, TRIES -> Result.Strengths.ASSUMED;
      case GIVEN -> Result.Strengths.GIVEN;
      case LEARNED -> Result.Strengths.LEARNED;
    };
  }

  private static InputException invalid(String value) {
    return new InputException(
        "weights must be share, given, learned or a number in (0, 1], not " + value);
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static Weights fromJson(Object value) {
    return parse(value.toString());
  }

  @JsonValue
  Object toJson() {
    return rule == Rule.TRIES ? (Object) chance : rule.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return toJson().toString();
  }
}
