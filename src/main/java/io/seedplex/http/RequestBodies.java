package io.seedplex.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.events.Json;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.time.Duration;

/**
 * Reads request bodies as bytes, whatever their content type says: curl's default is a wrong one.
 */
final class RequestBodies {
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(30);

  private RequestBodies() {}

  static byte[] read(HttpRequest<?> request, int limit) throws InterruptedException {
    String encoding = request.getHeaders().get(HttpHeaders.CONTENT_ENCODING);
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new HttpStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "send the body uncompressed, not as " + InputException.quote(encoding));
    }
    if (request.getContentLength() > limit) {
      throw BodySubscriber.tooLarge(limit);
    }
    BodySubscriber upload = new BodySubscriber(limit);
    ((ServerHttpRequest<?>) request).byteBody().toByteArrayPublisher().subscribe(upload);
    return upload.await(LONGEST_SILENCE);
  }

  /** No body is the same as an empty object. */
  static JsonNode json(HttpRequest<?> request) throws InterruptedException {
    byte[] body = read(request, Limits.EVENT_BYTES);
    return body.length == 0 ? Json.MAPPER.createObjectNode() : Json.parse(body);
  }
}
