package io.seedplex.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.seedplex.events.Campaign;
import io.seedplex.events.Json;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.CampaignStatus;
import io.seedplex.status.ClusterStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Campaigns: their schedules, and their latest seeds. */
@Controller
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.IO)
final class CampaignController {
  private final Backend backend;

  CampaignController(Backend backend) {
    this.backend = backend;
  }

  @Get("/seeds/{campaign}")
  HttpResponse<byte[]> seeds(HttpRequest<?> request, String campaign) {
    byte[] result =
        backend
            .coordinator()
            .find(status -> Optional.ofNullable(status.latestResults().get(campaign)))
            .orElseThrow(() -> Responses.notFound("result for the campaign", campaign))
            .json();
    return CsvResponses.isAskedFor(request) ? CsvResponses.of(result) : Responses.json(result);
  }

  /** Those with a schedule, and those that have only a result. */
  @Get("/admin/campaigns")
  HttpResponse<byte[]> list() {
    ClusterStatus status = backend.coordinator().status();
    return Responses.json(
        Stream.concat(
                status.campaigns().keySet().stream(), status.latestResults().keySet().stream())
            .distinct()
            .sorted()
            .map(name -> describe(name, status))
            .toList());
  }

  @Get("/admin/campaigns/{name}")
  HttpResponse<byte[]> show(String name) {
    return Responses.json(
        backend
            .coordinator()
            .find(
                status ->
                    Optional.of(status)
                        .filter(
                            s ->
                                s.campaigns().containsKey(name)
                                    || s.latestResults().containsKey(name)))
            .map(status -> describe(name, status))
            .orElseThrow(() -> Responses.notFound("campaign", name)));
  }

  @Put("/admin/campaigns/{name}")
  HttpResponse<byte[]> put(HttpRequest<?> request, String name) throws InterruptedException {
    Campaign campaign = Campaign.parse(name, RequestBodies.json(request));
    // Erased ids are taken out of the command for good, so an earlier restore must count first.
    backend.coordinator().request(new Action.CatchUp(List.of(Topic.ACCOUNTS, Topic.EVENTS)));
    return Responses.json(
        describe(name, backend.coordinator().request(new Action.PutCampaign(campaign))));
  }

  @Delete("/admin/campaigns/{name}")
  HttpResponse<byte[]> delete(String name) {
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
