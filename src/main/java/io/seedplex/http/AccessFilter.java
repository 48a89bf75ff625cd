package io.seedplex.http;

import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;

/**
 * Applies the {@link AccessPolicy} before a route is looked up, so that it also covers static files
 * and paths that do not exist. Only the filter that times a request comes earlier.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class AccessFilter {
  private final AccessPolicy policy;

  AccessFilter(AccessPolicy policy) {
    this.policy = policy;
  }

  @RequestFilter
  @PreMatching
  void check(HttpRequest<?> request) {
    policy.check(request);
  }
}
