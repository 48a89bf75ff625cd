package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Stream;

/** Calls the routes of a service on this machine. {@code headers} are pairs of name and value. */
public record TestHttpClient(int port, String... headers) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public record Response(int status, HttpHeaders headers, String body) {
    public JsonNode json() {
      return Json.parse(body.getBytes(UTF_8));
    }

    public String header(String name) {
      return headers.firstValue(name).orElse(null);
    }
  }

  /** One part of a form. {@code file} is null for a plain field. */
  public record Part(String name, String file, String content) {}

  public Response get(String path) {
    return send("GET", path, "");
  }

  public Response post(String path, String body) {
    return send("POST", path, body);
  }

  public Response put(String path, String body) {
    return send("PUT", path, body);
  }

  public Response delete(String path) {
    return send("DELETE", path, "");
  }

  /** Sends events, one JSON object each, and asserts that they were accepted. */
  public void events(String... lines) {
    Response response = post("/admin/events", String.join("\n", lines));
    assertThat(response.status()).as(response.body()).isEqualTo(200);
  }

  /** Runs a command to its end, and returns its result. */
  public JsonNode recompute(String command) {
    Response response = post("/admin/recompute?wait=120s", command);
    assertThat(response.json().path("state").asText()).as(response.body()).isEqualTo("done");
    return response.json().get("result");
  }

  /** Posts a form as multipart/form-data. */
  public Response upload(String path, Part... parts) {
    String boundary = UUID.randomUUID().toString();
    StringBuilder body = new StringBuilder();
    for (Part part : parts) {
      String file = part.file() == null ? "" : "; filename=\"" + part.file() + "\"";
      body.append(
          "--%s\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n%s\r\n"
              .formatted(boundary, part.name(), file, part.content()));
    }
    return with("Content-Type", "multipart/form-data; boundary=" + boundary)
        .post(path, body + "--" + boundary + "--\r\n");
  }

  public TestHttpClient with(String header, String value) {
    return new TestHttpClient(
        port, Stream.concat(Stream.of(headers), Stream.of(header, value)).toArray(String[]::new));
  }

  public Response send(String method, String path, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofMinutes(3))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    try {
      HttpResponse<String> response =
          CLIENT.send(
              (headers.length == 0 ? request : request.headers(headers)).build(),
              HttpResponse.BodyHandlers.ofString());
      return new Response(response.statusCode(), response.headers(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
