package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AccessPolicyTest {
  private final Settings onAllAddresses = Settings.of(Map.of()).with(Keys.HOST, "0.0.0.0");

  @Test
  void anyAddressButLoopbackNeedsATokenOrAnOptOut() {
    assertThatThrownBy(() -> new AccessPolicy(onAllAddresses))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("SEEDPLEX_ADMIN_TOKEN", "SEEDPLEX_ADMIN_INSECURE");
    HttpRequest<?> request = HttpRequest.GET("/admin/jobs");
    assertThatNoException()
        .isThrownBy(
            () -> new AccessPolicy(onAllAddresses.with(Keys.INSECURE, true)).check(request));
    assertThatThrownBy(
            () -> new AccessPolicy(onAllAddresses.with(Keys.ADMIN_TOKEN, "t")).check(request))
        .isInstanceOfSatisfying(
            HttpStatusException.class, e -> assertThat(e.getStatus().getCode()).isEqualTo(401));
  }

  @Test
  void aReadTokenWithoutAnAdminTokenIsRefused() {
    assertThatThrownBy(() -> new AccessPolicy(Settings.of(Map.of()).with(Keys.READ_TOKEN, "t")))
        .hasMessageContaining(Keys.ADMIN_TOKEN.key());
  }
}
