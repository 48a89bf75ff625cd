package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import io.seedplex.service.TestHttpClient;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** An HTTP client that checks each request and its response against the OpenAPI description. */
final class DescribedHttp {
  private final JsonNode paths = ApiDescription.of("openapi.yaml").root().get("paths");
  private final Set<String> succeeded = new TreeSet<>();

  /** Every operation of the description, in the form "GET /admin/jobs/{id}". */
  Set<String> operations() {
    Set<String> all = new TreeSet<>();
    paths.forEachEntry(
        (path, item) ->
            item.forEachEntry(
                (method, operation) -> {
                  if (operation.has("responses")) {
                    all.add(method.toUpperCase(Locale.ROOT) + " " + path);
                  }
                }));
    return all;
  }

  /** The operations that have given a 2xx answer so far. */
  Set<String> succeeded() {
    return succeeded;
  }

  /**
   * Sends a request such as "GET /admin/jobs", and expects this status. The body must break its
   * schema if the status is 400, and fit it otherwise.
   */
  TestHttpClient.Response call(TestHttpClient http, int status, String line, String body) {
    String[] words = line.split("[ ?]");
    String path =
        paths
            .propertyStream()
            .map(Map.Entry::getKey)
            .filter(template -> words[1].matches(template.replaceAll("\\{\\w+}", "[^/]+")))
            .findAny()
            .orElseThrow();
    JsonNode operation = paths.get(path).required(words[0].toLowerCase(Locale.ROOT));
    if (words.length > 2) {
      assertThat(operation.path("parameters").findValuesAsText("name"))
          .contains(words[2].split("=")[0]);
    }
    if (!body.isEmpty()) {
      JsonNode schema = operation.at("/requestBody/content").findPath("schema");
      List<String> violations =
          body.lines()
              .flatMap(
                  each ->
                      ApiDescription.violations(schema, Json.parse(each.getBytes(UTF_8))).stream())
              .toList();
      assertThat(violations.isEmpty())
          .as("%s fits its schema: %s", body, violations)
          .isEqualTo(status != 400);
    }
    TestHttpClient.Response response =
        http.send(words[0], line.substring(line.indexOf(' ') + 1), body);
    assertThat(response.status()).as("%s: %s", line, response.body()).isEqualTo(status);
    JsonNode responses = operation.get("responses");
    check(
        response,
        responses.has("" + status)
            ? responses.get("" + status)
            : responses.required(status / 100 + "XX"));
    if (status < 300) {
      succeeded.add(words[0] + " " + path);
    }
    return response;
  }

  /** Posts a form that must be accepted, and checks the response. */
  void upload(TestHttpClient http, String path, TestHttpClient.Part... parts) {
    JsonNode operation = paths.required(path).required("post");
    for (TestHttpClient.Part part : parts) {
      assertThat(operation.at("/requestBody/content").findPath("properties").has(part.name()))
          .as(part.name())
          .isTrue();
    }
    TestHttpClient.Response response = http.upload(path, parts);
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    check(response, operation.requiredAt("/responses/200"));
    succeeded.add("POST " + path);
  }

  private static void check(TestHttpClient.Response response, JsonNode described) {
    described
        .path("headers")
        .forEachEntry((name, header) -> assertThat(response.header(name)).as(name).isNotNull());
    if (!described.has("content")) {
      assertThat(response.body()).isEmpty();
      return;
    }
    String type = response.header("Content-Type").split(";")[0];
    JsonNode value =
        type.endsWith("json") ? response.json() : Json.MAPPER.valueToTree(response.body());
    assertThat(
            ApiDescription.violations(described.get("content").required(type).get("schema"), value))
        .as(response.body())
        .isEmpty();
  }
}
