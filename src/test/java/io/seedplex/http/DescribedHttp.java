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

/** Makes calls, and holds each request and its answer to the OpenAPI description. */
final class DescribedHttp {
  private final JsonNode paths = ApiDescription.of("openapi.yaml").root().get("paths");
  private final Set<String> succeeded = new TreeSet<>();

  /** Every operation, as in "GET /admin/jobs/{id}". */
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

  /** {@code line} is a method and a target. A body must fit its schema unless the status is 400. */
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
      List<String> faults =
          body.lines()
              .flatMap(
                  each -> ApiDescription.faults(schema, Json.parse(each.getBytes(UTF_8))).stream())
              .toList();
      assertThat(faults.isEmpty())
          .as("%s fits its schema: %s", body, faults)
          .isEqualTo(status != 400);
    }
    TestHttpClient.Response answer =
        http.send(words[0], line.substring(line.indexOf(' ') + 1), body);
    assertThat(answer.status()).as("%s: %s", line, answer.body()).isEqualTo(status);
    JsonNode responses = operation.get("responses");
    check(
        answer,
        responses.has("" + status)
            ? responses.get("" + status)
            : responses.required(status / 100 + "XX"));
    if (status < 300) {
      succeeded.add(words[0] + " " + path);
    }
    return answer;
  }

  private static void check(TestHttpClient.Response answer, JsonNode response) {
    response
        .path("headers")
        .forEachEntry((name, header) -> assertThat(answer.header(name)).as(name).isNotNull());
    if (!response.has("content")) {
      assertThat(answer.body()).isEmpty();
      return;
    }
    String type = answer.header("Content-Type").split(";")[0];
    JsonNode value = type.endsWith("json") ? answer.json() : Json.MAPPER.valueToTree(answer.body());
    assertThat(ApiDescription.faults(response.get("content").required(type).get("schema"), value))
        .as(answer.body())
        .isEmpty();
  }
}
