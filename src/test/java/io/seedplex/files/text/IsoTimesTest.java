package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.Times;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IsoTimesTest {
  private static final List<String> USUAL =
      List.of(
          "2027-03-01",
          "2024-02-29T23:59:59Z",
          "1969-12-31 09:00:00.5",
          "2027-12-31T00:10:20.123456789+17:30",
          "0001-01-28T19:40:00.99-01:00");

  @Test
  void theUsualFormsAreReadAsTheJdkReadsThem() {
    USUAL.forEach(text -> assertThat(quickly(text)).as(text).isEqualTo(Times.parse("time", text)));
  }

  @Test
  void aChangedTextIsReadAsTheJdkReadsItOrNotAtAll() {
    Random random = new Random(1);
    String characters = "01234567890123456789-+:.TZ ";
    int accepted = 0;
    for (int i = 0; i < 50_000; i++) {
      StringBuilder text = new StringBuilder(USUAL.get(i % USUAL.size()));
      for (int change = random.nextInt(3); change >= 0; change--) {
        int at = random.nextInt(text.length());
        String other = "" + characters.charAt(random.nextInt(characters.length()));
        text.replace(at, at + (random.nextInt(6) == 0 ? 0 : 1), other);
      }
      text.setLength(random.nextInt(4) == 0 ? random.nextInt(text.length()) : text.length());
      long millis = quickly(text.toString());
      if (millis != IsoTimes.OTHER_FORM) {
        assertThat(millis).as("%s", text).isEqualTo(Times.parse("time", text.toString()));
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }

  private static long quickly(String text) {
    byte[] bytes = ("x" + text).getBytes(UTF_8);
    return IsoTimes.millis(bytes, 1, bytes.length);
  }
}
