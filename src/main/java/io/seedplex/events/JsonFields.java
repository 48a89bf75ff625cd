package io.seedplex.events;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.model.Limits;
import io.seedplex.model.TimeSpan;
import io.seedplex.model.Times;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A validating reader of the fields of one JSON object that a user wrote. An error names the field,
 * and JSON's null counts as an absent field. The static methods read one value each, and are passed
 * to {@link #optional}, {@link #orElse} and {@link #required}.
 */
public final class JsonFields {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private final JsonNode object;
  private final String description;
  private final Set<String> knownFields = new LinkedHashSet<>();

  /** {@code description} names the object in errors, as in "a command". */
  public JsonFields(JsonNode object, String description) {
    if (!object.isObject()) {
      throw new InputException(description + " must be a JSON object, not " + describe(object));
    }
    this.object = object;
    this.description = description;
  }

  public @Nullable JsonNode node(String name) {
    knownFields.add(name);
    return object.hasNonNull(name) ? object.get(name) : null;
  }

  /** Returns the field as {@code reader} reads it, or null if it is absent. */
  public <T> @Nullable T optional(String name, BiFunction<String, JsonNode, T> reader) {
    JsonNode value = node(name);
    return value == null ? null : reader.apply(name, value);
  }

  public <T> T orElse(String name, BiFunction<String, JsonNode, T> reader, T otherwise) {
    return requireNonNullElse(optional(name, reader), otherwise);
  }

  /** Reads a keyword of the same type as {@code otherwise}, which stands for an absent field. */
  <K extends Enum<K> & Keyword> K keywordOr(String name, K otherwise) {
    return orElse(name, keyword(otherwise.getDeclaringClass()), otherwise);
  }

  public <T> T required(String name, BiFunction<String, JsonNode, T> reader) {
    T value = optional(name, reader);
    if (value == null) {
      throw new InputException(description + " needs the field " + name);
    }
    return value;
  }

  /** Throws if the object has a field that no earlier call has asked for. */
  public void refuseOthers() {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!knownFields.contains(field.getKey())) {
        throw new InputException(
            "unknown field %s in %s; the fields are %s"
                .formatted(
                    InputException.quote(field.getKey()),
                    description,
                    String.join(", ", knownFields)));
      }
    }
  }

  /** Visits the fields that no earlier call has asked for. */
  void forEachUnread(BiConsumer<String, JsonNode> action) {
    object.forEachEntry(
        (name, value) -> {
          if (!knownFields.contains(name)) {
            action.accept(name, value);
          }
        });
  }

  /** Reads a string, or a whole number as its digits. */
  public static String text(String name, JsonNode value) {
    if (!value.isTextual() && !value.isIntegralNumber()) {
      throw wrongValue(name, "text or a whole number", value);
    }
    return value.asText();
  }

  /** Reads a name, such as that of a layer or a tag. */
  public static String name(String name, JsonNode value) {
    return Limits.name(name, text(name, value));
  }

  /** Reads text that may be as long as an account's id, such as an item. */
  static String id(String name, JsonNode value) {
    return Limits.id(name, text(name, value));
  }

  /** Reads a point in time as epoch milliseconds. */
  static long time(String name, JsonNode value) {
    return Times.parse(name, text(name, value));
  }

  static double fraction(String name, JsonNode value) {
    if (amount(name, value) > 1) {
      throw wrongValue(name, "a fraction from 0 to 1", value);
    }
    return value.doubleValue();
  }

  /** Reads a finite number that is not negative. */
  public static double amount(String name, JsonNode value) {
    if (!value.isNumber()) {
      throw wrongValue(name, "a number", value);
    }
    return Limits.amount(name, value.doubleValue());
  }

  /**
   * Is like {@link #amount}, but also takes a number as text, which is how databases send decimals.
   */
  static double amountOrText(String name, JsonNode value) {
    return value.isTextual() && DECIMAL.matcher(value.asText()).matches()
        ? Limits.amount(name, Double.parseDouble(value.asText()))
        : amount(name, value);
  }

  public static boolean flag(String name, JsonNode value) {
    if (!value.isBoolean()) {
      throw wrongValue(name, "true or false", value);
    }
    return value.booleanValue();
  }

  static TimeSpan timeSpan(String name, JsonNode value) {
    return TimeSpan.parse(name, text(name, value));
  }

  static BiFunction<String, JsonNode, Long> wholeNumber(long least, long most) {
    return (name, value) -> {
      if (!value.canConvertToExactIntegral()
          || !value.canConvertToLong()
          || value.longValue() < least
          || value.longValue() > most) {
        throw wrongValue(name, "a whole number from " + least + " to the limit of " + most, value);
      }
      return value.longValue();
    };
  }

  public static BiFunction<String, JsonNode, Integer> count(int least, int most) {
    return wholeNumber(least, most).andThen(Long::intValue);
  }

  public static <K extends Enum<K> & Keyword> BiFunction<String, JsonNode, K> keyword(
      Class<K> type) {
    return (name, value) -> Keyword.parse(type, name, text(name, value));
  }

  public static <T> BiFunction<String, JsonNode, List<T>> list(
      BiFunction<String, JsonNode, T> element) {
    return (name, value) -> {
      if (!value.isArray()) {
        throw wrongValue(name, "an array", value);
      }
      return value.valueStream().map(each -> element.apply("an entry of " + name, each)).toList();
    };
  }

  /** Reads an object with the fields {@code layer} and {@code id}. */
  public static AccountId account(String name, JsonNode value) {
    return new JsonFields(value, name).account();
  }

  AccountId account() {
    return new AccountId(required("layer", JsonFields::text), required("id", JsonFields::text));
  }

  static InputException wrongValue(String name, String expected, JsonNode value) {
    return new InputException(name + " must be " + expected + ", not " + describe(value));
  }

  private static String describe(JsonNode value) {
    if (value.isContainerNode()) {
      return value.isArray() ? "an array" : "an object";
    }
    return value.isTextual() || value.asText().length() > 40
        ? InputException.quote(value.asText())
        : value.asText();
  }
}
