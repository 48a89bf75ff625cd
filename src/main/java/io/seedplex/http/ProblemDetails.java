package io.seedplex.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.NotAllowedException;
import io.micronaut.http.server.exceptions.NotFoundException;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import io.seedplex.model.InputException;
import jakarta.inject.Singleton;
import java.util.TreeSet;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the body and the headers of every error response, whether a route, a filter or Micronaut
 * itself refused the request. The body has the form of RFC 9457, "Problem Details for HTTP APIs".
 */
@Singleton
final class ProblemDetails implements ErrorResponseProcessor<ProblemDetails.Problem> {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemDetails.class);
  private static final String RETRY_AFTER_SECONDS = "5";

  record Problem(String type, String title, int status, String detail) {}

  @Override
  public MutableHttpResponse<Problem> processResponse(
      ErrorContext context, MutableHttpResponse<?> response) {
    HttpStatus status = response.getStatus();
    Throwable cause = context.getRootCause().orElse(null);
    String request =
        context.getRequest().getMethodName()
            + " "
            + InputException.quote(context.getRequest().getPath());
    if (status == HttpStatus.TOO_MANY_REQUESTS || status == HttpStatus.SERVICE_UNAVAILABLE) {
      response.header(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
    } else if (status == HttpStatus.UNAUTHORIZED) {
      response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    } else if (cause instanceof NotAllowedException wrongMethod) {
      String allowed = String.join(", ", new TreeSet<>(wrongMethod.getAllowedMethods()));
      response.getHeaders().set(HttpHeaders.ALLOW, allowed);
    }
    String detail = detail(request, status, cause);
    return response
        .contentType(MediaType.APPLICATION_JSON_PROBLEM)
        .body(new Problem("about:blank", status.getReason(), status.getCode(), detail));
  }

  private static String detail(String request, HttpStatus status, @Nullable Throwable cause) {
    if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
      LOG.error("{} failed", request, cause);
      return "an internal error; the service's log has its cause";
    }
    // There is no exception when Netty could not decode the request.
    if (cause == null) {
      return status == HttpStatus.REQUEST_ENTITY_TOO_LARGE
          ? "the request's first line is past the limit of %s bytes, or its headers are past %s"
              .formatted(HttpServer.LINE_BYTES, HttpServer.HEADER_BYTES)
          : "the request is not valid HTTP";
    }
    if (cause instanceof NotFoundException || cause instanceof NotAllowedException) {
      return "there is no route for " + request;
    }
    // The routes' thread pool rejects work only after it has been shut down.
    return cause instanceof RejectedExecutionException
        ? "the instance is stopping"
        : String.valueOf(cause.getMessage());
  }
}
