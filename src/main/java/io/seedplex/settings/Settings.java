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
 * An immutable set of values for the settings that {@link Keys} defines.
 *
 * <p>A value can come from five sources, of which a later one wins: the default, the file that
 * {@link Keys#CONFIG} names, the environment, a system property, and a flag.
 */
public final class Settings {
  private static final String KAFKA_VARIABLE_PREFIX = "SEEDPLEX_KAFKA_";

  private final Map<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  /** The given values, by key, and the defaults for all other settings. */
  public static Settings of(Map<String, String> values) {
    return new Settings(values);
  }

  /** Reads the settings of this process from its system properties, environment and file. */
  public static Settings load() {
    return load(Map.of());
  }

  /** Like {@link #load()}, but the values that flags give, by key, win over all others. */
  public static Settings load(Map<String, String> flags) {
    Map<String, String> overrides = new HashMap<>();
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> Keys.find(key).isPresent())
        .forEach(key -> overrides.put(key, System.getProperty(key)));
    flags.keySet().forEach(Keys::require);
    overrides.putAll(flags);
    return load(System.getenv(), overrides);
  }

  static Settings load(Map<String, String> environment, Map<String, String> overrides) {
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (variable, value) -> keyOf(variable).ifPresent(key -> values.put(key, value)));
    values.putAll(overrides);
    values.entrySet().removeIf(Settings::isUnset);
    String file = values.get(Keys.CONFIG.key());
    if (file != null) {
      read(Path.of(file)).forEach(values::putIfAbsent);
      values.keySet().forEach(Keys::require);
      values.entrySet().removeIf(Settings::isUnset);
    }
    return of(values);
  }

  /**
   * Templates and shells write an empty value for "not set". The keys of Kafka's clients are the
   * exception, since an empty value has a meaning for some of them.
   */
  private static boolean isUnset(Map.Entry<String, String> entry) {
    return entry.getValue().isBlank() && !entry.getKey().startsWith(Keys.KAFKA_PREFIX);
  }

  private static Map<String, String> read(Path file) {
    if (!file.toString().matches("(?is).*\\.ya?ml")) {
      return readProperties(file);
    }
    try {
      return YamlSettings.read(file);
    } catch (IOException e) {
      throw unreadable(file, "YAML", e);
    } catch (NoClassDefFoundError e) {
      // The library's users do not get the optional dependencies.
      throw new InputException(
          file
              + " needs org.yaml:snakeyaml on the class path, and com.cronutils:cron-utils if it has campaigns",
          e);
    }
  }

  /** Returns the entries of a properties file, whatever their keys. */
  public static Map<String, String> readProperties(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file).replace("\uFEFF", "")));
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(file, "properties", e);
    }
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, properties::getProperty));
  }

  private static InputException unreadable(Path file, String format, Exception cause) {
    Object reason = Files.exists(file) ? cause : "there is no such file";
    return new InputException(
        "cannot read " + file + " as " + format + " in UTF-8: " + reason, cause);
  }

  public <T> T get(Setting<T> setting) {
    String text = values.getOrDefault(setting.key(), setting.defaultValue());
    return setting.parser().apply(setting.key(), text.strip());
  }

  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting.key());
  }

  /** A copy with another value for one setting. Null, as of a flag not given, changes nothing. */
  public Settings with(Setting<?> setting, @Nullable Object value) {
    Map<String, String> changed = new HashMap<>(values);
    if (value != null) {
      changed.put(setting.key(), value.toString());
    }
    return of(changed);
  }

  /** A copy in which a setting has this value, unless it has been set already. */
  public Settings withDefault(Setting<?> setting, Object value) {
    return isSet(setting) ? this : with(setting, value);
  }

  /** A copy without the brokers and their client settings, for use with an embedded broker. */
  public Settings withoutKafka() {
    Map<String, String> rest = new HashMap<>(values);
    rest.keySet()
        .removeIf(
            key -> key.startsWith(Keys.KAFKA_PREFIX) || key.equals(Keys.BOOTSTRAP_SERVERS.key()));
    return of(rest);
  }

  /** Parses every value, so that a wrong one is refused now and not when it is first needed. */
  public void check() {
    Keys.ALL.forEach(this::get);
  }

  /** The settings for every Kafka client, without their prefix. They may hold secrets. */
  public Map<String, String> kafka() {
    return values.entrySet().stream()
        .filter(each -> each.getKey().startsWith(Keys.KAFKA_PREFIX))
        .collect(
            Collectors.toMap(
                each -> each.getKey().substring(Keys.KAFKA_PREFIX.length()), Map.Entry::getValue));
  }

  /** The number of threads that draw samples, with 0 resolved to the number of processors. */
  public int threads() {
    return get(Keys.THREADS) == 0 ? Runtime.getRuntime().availableProcessors() : get(Keys.THREADS);
  }

  /** The key that an environment variable sets, if it sets any. */
  private static Optional<String> keyOf(String variable) {
    for (Setting<?> setting : Keys.ALL) {
      if (setting.environmentVariable().equals(variable)) {
        return Optional.of(setting.key());
      }
    }
    return variable.startsWith(KAFKA_VARIABLE_PREFIX)
        ? Optional.of(variable.toLowerCase(Locale.ROOT).replace('_', '.'))
        : Optional.empty();
  }
}
