package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** An enum whose constants users write as words, in any letter case. */
public interface Keyword {
  String name();

  @JsonValue
  default String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the constant that {@code text} names. An error calls the field {@code what}. */
  static <K extends Enum<K> & Keyword> K parse(Class<K> type, String what, String text) {
    K[] all = type.getEnumConstants();
    for (K keyword : all) {
      if (keyword.name().equalsIgnoreCase(text)) {
        return keyword;
      }
    }
    String words = Arrays.stream(all).map(k -> k.word()).collect(Collectors.joining(", "));
    throw new InputException(
        what + " must be one of " + words + ", not " + InputException.quote(text));
  }
}
