package io.seedplex.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** The descriptions of the routes and topics. They share a folder, so that their links resolve. */
@Controller("/api")
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.IO)
final class DescriptionController {
  private static final Map<String, String> TYPES =
      Map.of(
          "openapi.yaml",
          "application/yaml",
          "asyncapi.yaml",
          "application/yaml",
          "schemas.json",
          MediaType.APPLICATION_JSON);

  @Get("/{file}")
  HttpResponse<byte[]> show(String file) throws IOException {
    String type = TYPES.get(file);
    if (type == null) {
      throw Responses.notFound("description", file);
    }
    try (InputStream in =
        requireNonNull(DescriptionController.class.getResourceAsStream("api/" + file))) {
      return HttpResponse.ok(in.readAllBytes()).contentType(type);
    }
  }
}
