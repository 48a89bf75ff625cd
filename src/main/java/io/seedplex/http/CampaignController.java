package io.seedplex.http;

import static io.seedplex.http.FailureHandler.notFound;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpParameters;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Put;
import io.seedplex.events.Campaign;
import io.seedplex.events.Json;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.CampaignStatus;
import io.seedplex.kafka.records.Outcome;
import io.seedplex.model.Times;
import io.seedplex.status.ClusterStatus;
import io.seedplex.status.OutcomeClient;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The routes for campaigns: their schedules, their latest results and what came of those. */
@Controller
@JsonRoutes
final class CampaignController {
  private static final Duration DEFAULT_OUTCOME_WAIT = Duration.ofMinutes(1);

  private final Backend backend;

  CampaignController(Backend backend) {
    this.backend = backend;
  }

  @Get("/seeds/{campaign}")
  HttpResponse<byte[]> seeds(String campaign, HttpParameters query, HttpHeaders headers) {
    ClusterStatus.LatestResult latest =
        backend
            .coordinator()
            .find(status -> Optional.ofNullable(status.latestResults().get(campaign)))
            .orElseThrow(() -> notFound("result for the campaign", campaign));
    return ResultFormat.requested(query, headers).respond(latest.json());
  }

  @Get("/seeds/{campaign}/outcome")
  Outcome outcome(String campaign, HttpParameters query) {
    String since = query.get("since");
    // A plus sign in a query arrives as a space unless it is escaped, and offsets often are not.
    Instant start =
        since == null
            ? null
            : Instant.ofEpochMilli(
                Times.parse(
                    "since", since.replaceFirst("(?<=:\\d\\d|\\.\\d{1,9}) (?=[\\d:]+$)", "+")));
    Duration wait = JobController.parseWait(query);
    return OutcomeClient.fetch(
        backend.coordinator(), campaign, start, wait.isZero() ? DEFAULT_OUTCOME_WAIT : wait);
  }

  /** Lists the standing campaigns, and also the campaigns that have a result but no schedule. */
  @Get("/admin/campaigns")
  List<JsonNode> list() {
    ClusterStatus status = backend.coordinator().status();
    return Stream.concat(
            status.campaigns().keySet().stream(), status.latestResults().keySet().stream())
        .distinct()
        .sorted()
        .map(name -> describe(name, status))
        .toList();
  }

  @Get("/admin/campaigns/{name}")
  JsonNode show(String name) {
    return backend
        .coordinator()
        .find(
            status ->
                status.campaigns().containsKey(name) || status.latestResults().containsKey(name)
                    ? Optional.of(describe(name, status))
                    : Optional.empty())
        .orElseThrow(() -> notFound("campaign", name));
  }

  @Put("/admin/campaigns/{name}")
  JsonNode put(String name, JsonNode body) {
    Campaign campaign = Campaign.parse(name, body);
    // The coordinator removes erased accounts from the stored command for good. An event that
    // restored one of them before this request must therefore be applied first.
    backend.coordinator().request(new Action.CatchUp(List.of(Topic.ACCOUNTS, Topic.EVENTS)));
    return describe(name, backend.coordinator().request(new Action.PutCampaign(campaign)));
  }

  @Delete("/admin/campaigns/{name}")
  HttpResponse<?> delete(String name) {
    backend.coordinator().request(new Action.DeleteCampaign(name));
    return HttpResponse.noContent();
  }

  private static JsonNode describe(String name, ClusterStatus status) {
    ObjectNode json = Json.MAPPER.createObjectNode().put("name", name);
    CampaignStatus standing = status.campaigns().get(name);
    if (standing != null) {
      json.setAll(Json.MAPPER.<ObjectNode>valueToTree(standing.campaign()));
      json.withObjectProperty("command").remove("id");
      json.put("fromSettings", standing.fromSettings())
          .putPOJO("nextRunAt", standing.nextRunAt())
          .putPOJO("upToDateAt", standing.upToDateAt());
    }
    ClusterStatus.LatestResult latest = status.latestResults().get(name);
    if (latest != null) {
      json.putObject("latest")
          .put("id", latest.job())
          .putPOJO("createdAt", latest.createdAt())
          .put("seeds", latest.seeds())
          .put("reach", latest.reach());
    }
    return json;
  }
}
