package io.seedplex.settings;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The values of the settings. Immutable. From weakest to strongest they come from the defaults, the
 * file that {@link Keys#CONFIG} names, the environment, system properties, and flags.
 */
public final class Settings {
  private static final String KAFKA_VARIABLES = "SEEDPLEX_KAFKA_";

  private final Map<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  /** The defaults, with {@code values} in their place. */
  public static Settings of(Map<String, String> values) {
    return new Settings(values);
  }

  /** The settings of this process. */
  public static Settings load() {
    return load(Map.of());
  }

  /** The settings of this process, under those that flags give. */
  public static Settings load(Map<String, String> flags) {
    Map<String, String> stronger = new HashMap<>();
    System.getProperties().stringPropertyNames().stream()
        .filter(Settings::isKey)
        .forEach(key -> stronger.put(key, System.getProperty(key)));
    flags.forEach((key, value) -> stronger.put(checked(key), value));
    return load(System.getenv(), stronger);
  }

  static Settings load(Map<String, String> environment, Map<String, String> stronger) {
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (variable, value) -> keyOf(variable).ifPresent(key -> values.put(key, value)));
    values.putAll(stronger);
    values.entrySet().removeIf(Settings::isUnset);
    String file = values.get(Keys.CONFIG.key());
    if (file != null) {
      read(Path.of(file)).forEach((key, value) -> values.putIfAbsent(checked(key), value));
      values.entrySet().removeIf(Settings::isUnset);
    }
    return of(values);
  }

  /**
   * An empty value is how templates and shells say "not set". Kafka's clients give it a meaning.
   */
  private static boolean isUnset(Map.Entry<String, String> entry) {
    return entry.getValue().isBlank() && !entry.getKey().startsWith(Keys.KAFKA_PREFIX);
  }

  /** The entries of a properties file. */
  public static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file).replace("\uFEFF", "")));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "cannot read "
              + file
              + " as properties in UTF-8: "
              + (Files.exists(file) ? e : "there is no such file"),
          e);
    }
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, properties::getProperty));
  }

  public <T> T get(Setting<T> setting) {
    return setting
        .parser()
        .apply(setting.key(), values.getOrDefault(setting.key(), setting.defaultValue()).strip());
  }

  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting.key());
  }

  /** These settings, with a flag's value in place of one of them unless that is null. */
  public Settings with(Setting<?> setting, @Nullable Object value) {
    Map<String, String> changed = new HashMap<>(values);
    if (value != null) {
      changed.put(setting.key(), value.toString());
    }
    return of(changed);
  }

  /** These settings, with another default for one of them. */
  public Settings withDefault(Setting<?> setting, Object value) {
    return isSet(setting) ? this : with(setting, value);
  }

  /** These settings without the brokers and their clients' settings, for an embedded broker. */
  public Settings withoutKafka() {
    Map<String, String> rest = new HashMap<>(values);
    rest.keySet()
        .removeIf(
            key -> key.startsWith(Keys.KAFKA_PREFIX) || key.equals(Keys.BOOTSTRAP_SERVERS.key()));
    return of(rest);
  }

  /** Refuses the first wrong value now, and not when it is first needed. */
  public void check() {
    Keys.ALL.forEach(this::get);
  }

  /** What every Kafka client is given. It may hold secrets. */
  public Map<String, String> kafka() {
    return values.entrySet().stream()
        .filter(each -> each.getKey().startsWith(Keys.KAFKA_PREFIX))
        .collect(
            Collectors.toMap(
                each -> each.getKey().substring(Keys.KAFKA_PREFIX.length()), Map.Entry::getValue));
  }

  public int threads() {
    return get(Keys.THREADS) == 0 ? Runtime.getRuntime().availableProcessors() : get(Keys.THREADS);
  }

  private static Optional<String> keyOf(String variable) {
    return Keys.ALL.stream()
        .filter(setting -> setting.environmentVariable().equals(variable))
        .map(Setting::key)
        .findAny()
        .or(
            () ->
                Optional.of(variable)
                    .filter(name -> name.startsWith(KAFKA_VARIABLES))
                    .map(name -> name.toLowerCase(Locale.ROOT).replace('_', '.')));
  }

  private static boolean isKey(String key) {
    return key.startsWith(Keys.KAFKA_PREFIX)
        || Keys.ALL.stream().anyMatch(setting -> setting.key().equals(key));
  }

  private static String checked(String key) {
    if (!isKey(key)) {
      throw new InputException(
          "there is no setting "
              + InputException.quote(key)
              + "; those of Kafka's clients start with "
              + Keys.KAFKA_PREFIX);
    }
    return key;
  }
}
