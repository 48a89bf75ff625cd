package io.seedplex.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.seedplex.events.Json;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.model.InputException;

/** The forms that answers take. */
final class Responses {
  private static final String RETRY_SECONDS = "5";

  /** RFC 9457. */
  private record Details(String type, String title, int status, String detail) {}

  private Responses() {}

  static MutableHttpResponse<byte[]> json(Object body) {
    return HttpResponse.ok(body instanceof byte[] bytes ? bytes : Json.write(body))
        .contentType(MediaType.APPLICATION_JSON);
  }

  static MutableHttpResponse<byte[]> problem(HttpStatus status, String detail) {
    MutableHttpResponse<byte[]> response =
        HttpResponse.status(status)
            .body(
                Json.write(
                    new Details("about:blank", status.getReason(), status.getCode(), detail)))
            .contentType(MediaType.APPLICATION_JSON_PROBLEM);
    return status == HttpStatus.TOO_MANY_REQUESTS || status == HttpStatus.SERVICE_UNAVAILABLE
        ? response.header(HttpHeaders.RETRY_AFTER, RETRY_SECONDS)
        : response;
  }

  static RefusedException notFound(String what, String name) {
    return new RefusedException(
        RefusedException.Reason.NOT_FOUND,
        "there is no " + what + " " + InputException.quote(name));
  }
}
