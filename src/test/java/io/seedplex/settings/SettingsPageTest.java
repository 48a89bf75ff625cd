package io.seedplex.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that docs/settings.md agrees with the code. */
class SettingsPageTest {
  private static final Path PAGE = Path.of("docs/settings.md");

  /** A row of the table of settings. The group ends before the meaning, which must be there. */
  private static final Pattern ROW =
      Pattern.compile("(?m)^(\\| `seedplex\\.[^|]*\\|[^|]*\\|) \\w.*\\|$");

  @Test
  void theTableExplainsEverySettingWithItsVariableAndDefault() throws IOException {
    assertThat(ROW.matcher(Files.readString(PAGE)).results().map(row -> row.group(1)))
        .containsExactlyElementsOf(Keys.ALL.stream().map(SettingsPageTest::startOfRow).toList());
  }

  @Test
  void noSettingIsLeftOutOfTheList() throws IllegalAccessException {
    for (Field field : Keys.class.getFields()) {
      if (field.get(null) instanceof Setting<?> setting) {
        assertThat(Keys.ALL).contains(setting);
      }
    }
  }

  @Test
  void theYamlExampleLoads(@TempDir Path folder) throws IOException {
    String example = Files.readString(PAGE).split("```yaml\\R")[1].split("```")[0];
    Path file = Files.writeString(folder.resolve("seedplex.yml"), example);

    Settings settings = Settings.load(Map.of(), Map.of(Keys.CONFIG.key(), file.toString()));

    assertThat(settings.get(Keys.CAMPAIGNS)).hasSize(1);
    assertThat(settings.kafka()).containsEntry("security.protocol", "SSL");
  }

  private static String startOfRow(Setting<?> setting) {
    return "| `%s`<br>`%s` | %s |"
        .formatted(
            setting.key(),
            setting.environmentVariable(),
            setting.defaultValue().isEmpty() ? "none" : "`" + setting.defaultValue() + "`");
  }
}
