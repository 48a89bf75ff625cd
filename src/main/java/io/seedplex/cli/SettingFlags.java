package io.seedplex.cli;

import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Settings that have no flag of their own. */
final class SettingFlags {
  @Option(names = "--config", paramLabel = "FILE", description = "A properties file of settings.")
  @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting, such as seedplex.prefix=test.")
  Map<String, String> values = new LinkedHashMap<>();

  /** The process's settings, under {@code weaker} and then these. */
  Settings over(Map<String, String> weaker) {
    Map<String, String> given = new HashMap<>(weaker);
    given.putAll(values);
    if (config != null) {
      given.put(Keys.CONFIG.key(), config.toString());
    }
    return Settings.load(given);
  }
}
