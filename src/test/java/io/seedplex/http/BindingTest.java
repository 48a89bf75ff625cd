package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micronaut.http.HttpRequest;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BindingTest {
  private final Settings everywhere = Settings.of(Map.of()).with(Keys.HOST, "0.0.0.0");

  @Test
  void anyAddressButLoopbackNeedsATokenOrAnOptOut() {
    assertThatThrownBy(() -> new AccessPolicy(everywhere))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("SEEDPLEX_ADMIN_TOKEN", "SEEDPLEX_ADMIN_INSECURE");
    HttpRequest<?> request = HttpRequest.GET("/admin/jobs");
    assertThat(new AccessPolicy(everywhere.with(Keys.INSECURE, true)).refusal(request)).isNull();
    assertThat(new AccessPolicy(everywhere.with(Keys.ADMIN_TOKEN, "t")).refusal(request).code())
        .isEqualTo(401);
  }

  @Test
  void theReadTokenIsRefusedAlone() {
    assertThatThrownBy(() -> new AccessPolicy(Settings.of(Map.of()).with(Keys.READ_TOKEN, "t")))
        .hasMessageContaining(Keys.ADMIN_TOKEN.key());
  }
}
