package io.seedplex.http;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;

/** Words the refusals that the server makes before any filter or {@link ErrorHandlers} is asked. */
@Singleton
final class MalformedRequestProcessor implements ErrorResponseProcessor<byte[]> {
  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext context, MutableHttpResponse<?> refusal) {
    HttpStatus status = refusal.getStatus();
    return Responses.problem(
        status,
        switch (status) {
          case REQUEST_ENTITY_TOO_LARGE ->
              "the request's first line is past the limit of "
                  + HttpServer.LINE_BYTES
                  + " bytes, or its headers are past "
                  + HttpServer.HEADER_BYTES;
          case BAD_REQUEST -> "the request is not valid HTTP";
          default -> ErrorHandlers.INTERNAL;
        });
  }
}
