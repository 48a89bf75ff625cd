package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import io.seedplex.status.ClusterStatus;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Optional;

/** Starts, shows and cancels jobs. */
@Controller("/admin")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.IO)
final class JobController {
  static final Duration LONGEST_WAIT = Duration.ofHours(1);

  private final Backend backend;

  JobController(Backend backend) {
    this.backend = backend;
  }

  @Post("/recompute")
  HttpResponse<byte[]> recompute(HttpRequest<?> request) throws InterruptedException {
    return submit(
        Job.Kind.RECOMPUTE, CommandParser.parse(RequestBodies.json(request)), waitOf(request));
  }

  @Post("/evaluate")
  HttpResponse<byte[]> evaluate(HttpRequest<?> request) throws InterruptedException {
    Command command = CommandParser.parse(RequestBodies.json(request));
    if (command.include() == null) {
      throw new InputException("include must name the seeds to evaluate");
    }
    return submit(Job.Kind.EVALUATE, command, waitOf(request));
  }

  @Get("/jobs")
  HttpResponse<byte[]> list() {
    return Responses.json(backend.coordinator().status().jobs());
  }

  @Get("/jobs/{id}")
  HttpResponse<byte[]> show(HttpRequest<?> request, String id) {
    Duration wait = waitOf(request);
    boolean csv = CsvResponses.isAskedFor(request);
    Job found =
        backend
            .coordinator()
            .find(status -> status.job(id))
            .orElseThrow(() -> Responses.notFound("job", id));
    ClusterStatus status = backend.coordinator().status();
    // A table cannot say that the job goes on, so there a stop is a 503.
    Job job = (csv ? status.awaitEnd(id, wait) : awaitEnd(status, id, wait)).orElse(found);
    if (csv) {
      return CsvResponses.of(
          status.result(id).orElseThrow(() -> Responses.notFound("result of the job", id)));
    }
    return withResult(job, status);
  }

  @Delete("/jobs/{id}")
  HttpResponse<byte[]> cancel(String id) {
    return Responses.json(
        backend
            .coordinator()
            .request(new Action.Cancel(id))
            .job(id)
            .orElseThrow(() -> Responses.notFound("job", id)));
  }

  private HttpResponse<byte[]> submit(Job.Kind kind, Command command, Duration wait) {
    ClusterStatus status = backend.coordinator().request(new Action.Submit(kind, command));
    Job job =
        awaitEnd(status, command.id(), wait)
            .orElseThrow(() -> Responses.notFound("job", command.id()));
    String location = "/admin/jobs/" + URLEncoder.encode(job.id(), UTF_8).replace("+", "%20");
    return withResult(job, status)
        .status(!wait.isZero() && job.state().isFinished() ? HttpStatus.OK : HttpStatus.ACCEPTED)
        .header(HttpHeaders.LOCATION, location);
  }

  /** A stop cuts the wait short. The job goes on elsewhere, and the caller must learn its id. */
  private static Optional<Job> awaitEnd(ClusterStatus status, String id, Duration wait) {
    try {
      return status.awaitEnd(id, wait);
    } catch (UnavailableException interrupted) {
      return status.job(id);
    }
  }

  private static MutableHttpResponse<byte[]> withResult(Job job, ClusterStatus status) {
    byte[] result = job.state() == Job.State.DONE ? status.result(job.id()).orElse(null) : null;
    return Responses.json(
        Json.MAPPER
            .<ObjectNode>valueToTree(job)
            .set("result", result == null ? null : Json.read(result, JsonNode.class)));
  }

  /** A bare number is seconds. */
  private static Duration waitOf(HttpRequest<?> request) {
    String text = request.getParameters().get("wait");
    if (text == null || text.matches("0+s?")) {
      return Duration.ZERO;
    }
    Duration wait = TimeSpan.parse("wait", text.matches("\\d+") ? text + "s" : text).duration();
    if (wait.compareTo(LONGEST_WAIT) > 0) {
      throw new InputException("wait is past the limit of 1h");
    }
    return wait;
  }
}
