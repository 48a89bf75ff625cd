package io.seedplex.cli;

import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that can give any setting, including those that have no flag of their own. */
final class SettingFlags {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML or properties file of settings.")
  @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting, such as seedplex.prefix=test.")
  Map<String, String> values = new LinkedHashMap<>();

  /**
   * Loads the settings. {@code --set} wins over {@code fromOtherFlags}, and both win over the
   * environment and the settings file.
   */
  Settings load(Map<String, String> fromOtherFlags) {
    Map<String, String> given = new HashMap<>(fromOtherFlags);
    given.putAll(values);
    if (config != null) {
      given.put(Keys.CONFIG.key(), config.toString());
    }
    return Settings.load(given);
  }
}
