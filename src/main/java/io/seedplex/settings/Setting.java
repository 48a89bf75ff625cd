package io.seedplex.settings;

import io.seedplex.model.InputException;
import java.util.Locale;
import java.util.function.BiFunction;

/**
 * The definition of one setting. {@link Settings} holds its value.
 *
 * @param defaultValue the default as a user would write it, or empty if there is none
 * @param parser takes the key and the text of a value, and throws an {@link InputException} that
 *     names the key if the value is wrong
 */
public record Setting<T>(
    String key, String defaultValue, Shape shape, BiFunction<String, String, T> parser) {

  /** The structure of a value. It decides what a YAML file may put under the setting's key. */
  public enum Shape {
    SCALAR,

    /** Entries that are separated by commas. In YAML it may also be a list. */
    LIST,

    /** A JSON object with one entry under each name. In YAML it may also be a mapping. */
    OBJECT
  }

  public String environmentVariable() {
    return key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }
}
