package io.seedplex.http;

import io.micronaut.core.annotation.Nullable;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;

/** Stands before every other filter and every route, even one that does not exist. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE)
final class AccessFilter {
  private final AccessPolicy access;

  AccessFilter(AccessPolicy access) {
    this.access = access;
  }

  @RequestFilter
  @PreMatching
  @Nullable
  HttpResponse<?> admit(HttpRequest<?> request) {
    return access.refusal(request);
  }

  /** Users' text must stay text in a browser, and no other page may frame ours. */
  @ResponseFilter
  void protect(MutableHttpResponse<?> response) {
    response.header("X-Content-Type-Options", "nosniff");
    response.header(
        "Content-Security-Policy",
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'");
    response.header(HttpHeaders.CACHE_CONTROL, "no-store");
  }
}
