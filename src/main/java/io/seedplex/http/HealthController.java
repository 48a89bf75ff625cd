package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.Map;
import java.util.Optional;

/** The probes and the metrics. */
@Controller
@Produces(MediaType.ALL)
final class HealthController {
  private final Backend backend;

  HealthController(Backend backend) {
    this.backend = backend;
  }

  @Get("/health/liveness")
  HttpResponse<byte[]> liveness() {
    return answer(backend.whyNotLive());
  }

  @Get("/health/readiness")
  HttpResponse<byte[]> readiness() {
    return answer(backend.whyNotLive().or(backend::whyNotReady));
  }

  @Get("/prometheus")
  @ExecuteOn(TaskExecutors.IO)
  HttpResponse<byte[]> metrics() {
    return HttpResponse.ok(backend.metrics().getBytes(UTF_8))
        .contentType("text/plain; version=0.0.4; charset=utf-8");
  }

  private static HttpResponse<byte[]> answer(Optional<String> whyNot) {
    return whyNot.isEmpty()
        ? Responses.json(Map.of("status", "UP"))
        : Responses.problem(HttpStatus.SERVICE_UNAVAILABLE, whyNot.get());
  }
}
