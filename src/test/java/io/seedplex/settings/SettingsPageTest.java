package io.seedplex.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
  private static final Path PAGE = Path.of("docs/settings.md");
  private static final String HEADER =
      "| setting and variable | default | meaning |\n|---|---|---|\n";

  /** The table ends the page. */
  @Test
  void theTableIsThatOfTheCode() throws IOException {
    String page = Files.readString(PAGE).replace("\r\n", "\n");
    assertThat(page).contains(HEADER);
    String wanted =
        page.substring(0, page.indexOf(HEADER))
            + HEADER
            + Keys.ALL.stream().map(SettingsPageTest::row).collect(Collectors.joining());
    if (Boolean.getBoolean("seedplex.rewrite")) {
      Files.writeString(PAGE, wanted);
    } else {
      assertThat(page)
          .as("to renew it: mvn -Dquick test -Dtest=SettingsPageTest -Dseedplex.rewrite")
          .isEqualTo(wanted);
    }
  }

  @Test
  void noSettingIsLeftOutOfTheList() throws IllegalAccessException {
    for (Field field : Keys.class.getFields()) {
      if (field.get(null) instanceof Setting<?> setting) {
        assertThat(Keys.ALL).contains(setting);
      }
    }
  }

  private static String row(Setting<?> setting) {
    return "| `%s`<br>`%s` | %s | %s |\n"
        .formatted(
            setting.key(),
            setting.environmentVariable(),
            setting.defaultValue().isEmpty() ? "none" : "`" + setting.defaultValue() + "`",
            setting.description().replace("|", "\\|"));
  }
}
