package io.seedplex.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Error;
import io.micronaut.http.exceptions.HttpStatusException;
import io.micronaut.web.router.Router;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.model.InputException;
import java.net.URISyntaxException;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives every failure its status, as {@code application/problem+json}. */
@Controller
final class ErrorHandlers {
  static final String INTERNAL = "an internal error; the service's log has its cause";

  private static final Logger LOG = LoggerFactory.getLogger(ErrorHandlers.class);

  private final Router router;

  ErrorHandlers(Router router) {
    this.router = router;
  }

  @Error(global = true)
  HttpResponse<byte[]> failure(HttpRequest<?> request, Throwable failure) {
    String detail = String.valueOf(failure.getMessage());
    if (failure instanceof RefusedException refusal) {
      return Responses.problem(statusOf(refusal.reason()), detail);
    }
    if (failure instanceof InputException || failure instanceof URISyntaxException) {
      return Responses.problem(HttpStatus.BAD_REQUEST, detail);
    }
    if (failure instanceof UnavailableException) {
      return Responses.problem(HttpStatus.SERVICE_UNAVAILABLE, detail);
    }
    if (failure instanceof InterruptedException || failure instanceof RejectedExecutionException) {
      return Responses.problem(HttpStatus.SERVICE_UNAVAILABLE, "the instance is stopping");
    }
    if (failure instanceof HttpStatusException known) {
      return Responses.problem(known.getStatus(), detail);
    }
    LOG.error(
        "{} {} failed", request.getMethodName(), InputException.quote(request.getPath()), failure);
    return Responses.problem(HttpStatus.INTERNAL_SERVER_ERROR, INTERNAL);
  }

  @Error(global = true, status = HttpStatus.NOT_FOUND)
  HttpResponse<byte[]> noRoute(HttpRequest<?> request) {
    return Responses.problem(
        HttpStatus.NOT_FOUND, "there is no route " + InputException.quote(request.getPath()));
  }

  @Error(global = true, status = HttpStatus.METHOD_NOT_ALLOWED)
  HttpResponse<byte[]> noMethod(HttpRequest<?> request) {
    String allowed =
        router.findAny(request).stream()
            .map(route -> route.getHttpMethod().name())
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    return Responses.problem(
            HttpStatus.METHOD_NOT_ALLOWED,
            InputException.quote(request.getPath()) + " does not take " + request.getMethodName())
        .header(HttpHeaders.ALLOW, allowed);
  }

  private static HttpStatus statusOf(RefusedException.Reason reason) {
    return switch (reason) {
      case NOT_FOUND -> HttpStatus.NOT_FOUND;
      case CONFLICT, PAST_LIMIT -> HttpStatus.CONFLICT;
      case QUEUE_FULL -> HttpStatus.TOO_MANY_REQUESTS;
    };
  }
}
