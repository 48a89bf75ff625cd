package io.seedplex.settings;

import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BiFunction;

/**
 * One setting.
 *
 * @param defaultValue the default, as a user would write it; empty where there is none
 * @param parser takes the key and the text, and refuses a wrong value by naming the key
 */
public record Setting<T>(
    String key, String defaultValue, BiFunction<String, String, T> parser, String description) {
  /** The environment variable that sets it. */
  public String environmentVariable() {
    return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  static Setting<String> text(String key, String defaultValue, String description) {
    return new Setting<>(key, defaultValue, (name, text) -> text, description);
  }

  static Setting<Duration> span(String key, String defaultValue, String description) {
    return new Setting<>(
        key, defaultValue, (name, text) -> TimeSpan.parse(name, text).duration(), description);
  }

  static Setting<Boolean> flag(String key, boolean defaultValue, String description) {
    return new Setting<>(
        key,
        String.valueOf(defaultValue),
        (name, text) -> {
          if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new InputException(
                name + " must be true or false, not " + InputException.quote(text));
          }
          return Boolean.parseBoolean(text);
        },
        description);
  }

  static Setting<Integer> count(
      String key, int defaultValue, int min, int max, String description) {
    return new Setting<>(
        key,
        String.valueOf(defaultValue),
        (name, text) -> (int) whole(name, text, min, max),
        description);
  }

  static long whole(String key, String text, long min, long max) {
    if (text.matches("\\d{1,18}") && Long.parseLong(text) >= min && Long.parseLong(text) <= max) {
      return Long.parseLong(text);
    }
    throw new InputException(
        key
            + " must be a whole number from "
            + min
            + " to "
            + max
            + ", not "
            + InputException.quote(text));
  }
}
