package io.seedplex.http;

import static io.seedplex.http.FailureHandler.notFound;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpParameters;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.seedplex.events.CommandParser;
import io.seedplex.events.CommandRequest;
import io.seedplex.events.JsonFields;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import io.seedplex.status.ClusterStatus;
import io.seedplex.status.LatestResult;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The routes that start, show and cancel jobs.
 *
 * <p>They take {@link HttpParameters} because the first value of a repeated query parameter counts.
 * {@code @QueryValue} would join all of its values with commas.
 */
@Controller("/admin")
@JsonRoutes
final class JobController {
  static final Duration MAX_WAIT = Duration.ofHours(1);

  private final Backend backend;

  JobController(Backend backend) {
    this.backend = backend;
  }

  @Post("/recompute")
  HttpResponse<JsonNode> recompute(JsonNode body, HttpParameters query) {
    return submit(Job.Kind.RECOMPUTE, CommandRequest.parse(body), parseWait(query));
  }

  @Post("/evaluate")
  HttpResponse<JsonNode> evaluate(JsonNode body, HttpParameters query) {
    CommandRequest command = CommandRequest.parse(body);
    if (command.command().include() == null && command.patch() == null) {
      throw new InputException("include must name the seeds to evaluate");
    }
    return submit(Job.Kind.EVALUATE, command, parseWait(query));
  }

  @Post("/learn")
  HttpResponse<JsonNode> learn(JsonNode body, HttpParameters query) {
    JsonFields fields = new JsonFields(body, "a request to learn");
    String id = fields.orElse("id", CommandParser::routeName, UUID.randomUUID().toString());
    fields.refuseOthers();
    return submit(Job.Kind.LEARN, CommandRequest.of(Command.defaults(id)), parseWait(query));
  }

  @Get("/jobs")
  List<ObjectNode> list() {
    ClusterStatus status = backend.coordinator().status();
    return status.jobs().stream().map(job -> describe(job, status)).toList();
  }

  @Get("/jobs/{id}")
  HttpResponse<?> show(String id, HttpParameters query, HttpHeaders headers) {
    Duration timeout = parseWait(query);
    ResultFormat requested = ResultFormat.requested(query, headers);
    Job job =
        backend.coordinator().find(status -> status.job(id)).orElseThrow(() -> notFound("job", id));
    ClusterStatus status = backend.coordinator().status();
    if (requested == ResultFormat.JSON) {
      return HttpResponse.ok(
          withResult(awaitEndOrShutdown(status, id, timeout).orElse(job), status));
    }
    if (job.kind() == Job.Kind.LEARN) {
      throw new InputException("the result of learning has no seeds to list as a table");
    }
    // A table cannot say that the job is still running, so a shutdown ends this wait with a 503.
    status.awaitEnd(id, timeout);
    return requested.respond(
        status
            .sharedSeeds()
            .addTo(status.result(id).orElseThrow(() -> notFound("result of the job", id))));
  }

  @Delete("/jobs/{id}")
  JsonNode cancel(String id) {
    ClusterStatus status = backend.coordinator().request(new Action.Cancel(id));
    return describe(status.job(id).orElseThrow(() -> notFound("job", id)), status);
  }

  private HttpResponse<JsonNode> submit(Job.Kind kind, CommandRequest request, Duration wait) {
    ClusterStatus status = backend.coordinator().request(new Action.Submit(kind, request));
    String id = request.command().id();
    Job job = awaitEndOrShutdown(status, id, wait).orElseThrow(() -> notFound("job", id));
    String location = "/admin/jobs/" + URLEncoder.encode(job.id(), UTF_8).replace("+", "%20");
    return HttpResponse.ok(withResult(job, status))
        .status(!wait.isZero() && job.state().isFinished() ? HttpStatus.OK : HttpStatus.ACCEPTED)
        .header(HttpHeaders.LOCATION, location);
  }

  /**
   * Waits for a job to end. If this instance shuts down first, the job goes on elsewhere, so the
   * client gets the job as it stands and with it the id to ask for again.
   */
  private static Optional<Job> awaitEndOrShutdown(ClusterStatus status, String id, Duration wait) {
    try {
      return status.awaitEnd(id, wait);
    } catch (UnavailableException interrupted) {
      return status.job(id);
    }
  }

  private static JsonNode withResult(Job job, ClusterStatus status) {
    byte[] result = job.state() == Job.State.DONE ? status.result(job.id()).orElse(null) : null;
    return describe(job, status)
        .set("result", result == null ? null : status.sharedSeeds().addTo(result));
  }

  private static ObjectNode describe(Job job, ClusterStatus status) {
    ObjectNode json = job.toJson(status.command(job.id()).orElse(null));
    boolean published =
        job.kind() == Job.Kind.RECOMPUTE
            && job.state() == Job.State.DONE
            && !json.path("dryRun").asBoolean();
    LatestResult latest = status.latestResults().get(job.campaign());
    return json.put("superseded", published && (latest == null || !latest.job().equals(job.id())));
  }

  /** Reads the query parameter {@code wait}. A number without a unit means seconds. */
  static Duration parseWait(HttpParameters query) {
    String text = query.get("wait");
    if (text == null || text.matches("0+s?")) {
      return Duration.ZERO;
    }
    Duration wait = TimeSpan.parse("wait", text.matches("\\d+") ? text + "s" : text).duration();
    if (wait.compareTo(MAX_WAIT) > 0) {
      throw new InputException("wait is past the limit of 1h");
    }
    return wait;
  }
}
