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
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.seedplex.events.DefinitionParser;
import io.seedplex.events.Event;
import io.seedplex.events.EventParser;
import io.seedplex.events.EventSplitter;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.graph.EdgeOp;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.LayerStatus;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Shows and changes the graph. A change is answered once Kafka has it, and any later job sees it.
 */
@Controller("/admin")
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.IO)
final class GraphController {
  private static final Action OWN_EVENTS = new Action.CatchUp(List.of(Topic.EVENTS));

  private static final Duration UPLOAD_PATIENCE = Duration.ofSeconds(10);

  /** Bodies are held whole while they are checked, so their bytes together are bounded. */
  private final Semaphore room = new Semaphore(3 * Limits.BODY_BYTES);

  private final Backend backend;

  GraphController(Backend backend) {
    this.backend = backend;
  }

  @Get("/layers")
  HttpResponse<byte[]> layers() {
    return Responses.json(
        backend.coordinator().status().layers().stream().map(GraphController::describe).toList());
  }

  @Put("/layers/{layer}")
  HttpResponse<byte[]> declare(HttpRequest<?> request, String layer) throws InterruptedException {
    JsonFields fields = new JsonFields(RequestBodies.json(request), "a layer");
    if (!fields.orElse("layer", JsonFields::name, layer).equals(layer)) {
      throw new InputException("the body names another layer than " + InputException.quote(layer));
    }
    LayerDefinition definition =
        LayerDefinition.defaults(layer).with(DefinitionParser.settings(fields));
    fields.refuseOthers();
    checkRoomFor(List.of(layer));
    backend
        .events()
        .send(
            List.of(
                Json.write(Json.MAPPER.<ObjectNode>valueToTree(definition).put("type", "layer"))));
    backend.coordinator().request(OWN_EVENTS);
    return Responses.json(definition);
  }

  @Delete("/layers/{layer}")
  HttpResponse<byte[]> drop(String layer) {
    if (backend
        .coordinator()
        .request(new Action.CatchUp(List.of(Topic.LAYERS, Topic.EDGES, Topic.EVENTS)))
        .layers()
        .stream()
        .noneMatch(each -> each.definition().layer().equals(layer))) {
      throw Responses.notFound("layer", layer);
    }
    backend
        .events()
        .send(List.of(Json.write(Map.of("type", "layer", "op", "remove", "layer", layer))));
    backend.coordinator().request(OWN_EVENTS);
    return HttpResponse.noContent();
  }

  @Post("/events")
  HttpResponse<byte[]> events(HttpRequest<?> request) throws InterruptedException {
    long length = request.getContentLength();
    int bytes = length < 0 || length > Limits.BODY_BYTES ? Limits.BODY_BYTES : (int) length;
    if (!room.tryAcquire(bytes, UPLOAD_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
      throw new UnavailableException(
          "too many events are being uploaded at once; none of these was sent");
    }
    try {
      List<byte[]> events = new ArrayList<>();
      Set<String> layers = new HashSet<>();
      EventSplitter.forEachLine(
          RequestBodies.read(request, Limits.BODY_BYTES),
          (json, line) -> {
            layerOf(check(json, line)).ifPresent(layers::add);
            events.add(json);
          });
      if (events.isEmpty()) {
        throw new InputException("the body has no events; send one JSON object on each line");
      }
      checkRoomFor(layers);
      backend.events().send(events);
      return Responses.json(Map.of("accepted", events.size()));
    } finally {
      room.release(bytes);
    }
  }

  @Get("/dead-letters")
  HttpResponse<byte[]> deadLetters() {
    return Responses.json(backend.coordinator().status().deadLetters());
  }

  private static Event check(byte[] json, int line) {
    try {
      return EventParser.parse(null, json, 0).event();
    } catch (InputException e) {
      throw new InputException(
          "line "
              + line
              + ": "
              + String.valueOf(e.getMessage()).replace(" at line 1,", " at")
              + "; no event was sent",
          e);
    }
  }

  private static Optional<String> layerOf(Event event) {
    if (event instanceof Event.Edge edge && edge.op() != EdgeOp.REMOVE) {
      return Optional.of(edge.layer());
    }
    return event instanceof Event.DeclareLayer declare
        ? Optional.of(declare.definition().layer())
        : Optional.empty();
  }

  /** The coordinator would refuse the surplus later, when the caller could no longer be told. */
  private void checkRoomFor(Collection<String> layers) {
    if (Stream.concat(
                layers.stream(),
                backend.coordinator().status().layers().stream()
                    .map(layer -> layer.definition().layer()))
            .distinct()
            .count()
        > Limits.LAYERS) {
      throw new RefusedException(
          RefusedException.Reason.PAST_LIMIT,
          "this would be past the limit of " + Limits.LAYERS + " layers; no event was sent");
    }
  }

  private static JsonNode describe(LayerStatus layer) {
    return Json.MAPPER
        .<ObjectNode>valueToTree(layer.definition())
        .put("declared", layer.declared())
        .put("accounts", layer.accounts())
        .put("edges", layer.edges())
        .put("instance", layer.instance());
  }
}
