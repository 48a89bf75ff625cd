package io.seedplex.settings;

import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BiFunction;

/**
 * One setting.
 *
 * @param fallback the default, as a user would write it; empty where there is none
 * @param parser takes the key and the text, and refuses a wrong value by naming the key
 */
public record Setting<T>(
    String key, String fallback, BiFunction<String, String, T> parser, String meaning) {
  /** The environment variable that sets it. */
  public String variable() {
    return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  static Setting<String> text(String key, String fallback, String meaning) {
    return new Setting<>(key, fallback, (name, text) -> text, meaning);
  }

  static Setting<Duration> span(String key, String fallback, String meaning) {
    return new Setting<>(
        key, fallback, (name, text) -> TimeSpan.parse(name, text).duration(), meaning);
  }

  static Setting<Boolean> flag(String key, boolean fallback, String meaning) {
    return new Setting<>(
        key,
        String.valueOf(fallback),
        (name, text) -> {
          if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new InputException(
                name + " must be true or false, not " + InputException.quote(text));
          }
          return Boolean.parseBoolean(text);
        },
        meaning);
  }

  static Setting<Integer> count(String key, int fallback, int least, int most, String meaning) {
    return new Setting<>(
        key,
        String.valueOf(fallback),
        (name, text) -> (int) whole(name, text, least, most),
        meaning);
  }

  static long whole(String key, String text, long least, long most) {
    if (text.matches("\\d{1,18}")
        && Long.parseLong(text) >= least
        && Long.parseLong(text) <= most) {
      return Long.parseLong(text);
    }
    throw new InputException(
        key
            + " must be a whole number from "
            + least
            + " to "
            + most
            + ", not "
            + InputException.quote(text));
  }
}
