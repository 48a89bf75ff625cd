package io.seedplex.settings;

import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.model.TimeSpan;
import io.seedplex.settings.Setting.Shape;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Defines settings of each kind, and remembers them in order, as Kafka's {@code ConfigDef} does. A
 * setting therefore cannot be defined and yet be missing from {@link Keys#ALL}.
 */
final class SettingTable {
  private final List<Setting<?>> settings = new ArrayList<>();

  List<Setting<?>> all() {
    return List.copyOf(settings);
  }

  <T> Setting<T> add(
      String key, String defaultValue, Shape shape, BiFunction<String, String, T> parser) {
    Setting<T> setting = new Setting<>(key, defaultValue, shape, parser);
    settings.add(setting);
    return setting;
  }

  <T> Setting<T> add(String key, Object defaultValue, BiFunction<String, String, T> parser) {
    return add(key, defaultValue.toString(), Shape.SCALAR, parser);
  }

  Setting<String> text(String key, String defaultValue) {
    return add(key, defaultValue, (name, text) -> text);
  }

  Setting<Duration> duration(String key, String defaultValue) {
    return add(key, defaultValue, (name, text) -> TimeSpan.parse(name, text).duration());
  }

  Setting<Boolean> flag(String key, boolean defaultValue) {
    return add(key, defaultValue, SettingTable::parseFlag);
  }

  Setting<Integer> integer(String key, int defaultValue, int min, int max) {
    return add(key, defaultValue, (name, text) -> (int) parseInteger(name, text, min, max));
  }

  <K extends Enum<K> & Keyword> Setting<K> keyword(String key, K defaultValue) {
    Class<K> type = defaultValue.getDeclaringClass();
    return add(key, defaultValue.word(), (name, text) -> Keyword.parse(type, name, text));
  }

  private static boolean parseFlag(String key, String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw wrong(key, "true or false", text);
    }
    return Boolean.parseBoolean(text);
  }

  static long parseInteger(String key, String text, long min, long max) {
    if (!text.matches("\\d{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
      throw wrong(key, "a whole number from " + min + " to " + max, text);
    }
    return Long.parseLong(text);
  }

  /** Accepts the text that Kafka allows in the name of a topic, or of a member of a group. */
  static String parseKafkaName(String key, String text) {
    if (!text.matches("[A-Za-z0-9._-]{1,200}")) {
      throw wrong(key, "up to 200 letters, digits, '.', '_' and '-'", text);
    }
    return text;
  }

  private static InputException wrong(String key, String expected, String text) {
    return new InputException(key + " must be " + expected + ", not " + InputException.quote(text));
  }
}
