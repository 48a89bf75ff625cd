package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.seedplex.service.TestHttpClient;
import io.seedplex.service.TestInstallation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where Micronaut, left to its defaults, would not keep what the routes promise. */
class HttpServerIT {
  private static final String PROBLEM = "application/problem+json";

  @TempDir static Path folder;
  private static TestInstallation install;
  private static TestHttpClient http;

  @BeforeAll
  static void start() {
    install = new TestInstallation(folder, Map.of());
    http = install.start("one");
  }

  @AfterAll
  static void stop() {
    install.close();
  }

  @ParameterizedTest
  @CsvSource({"google+,google+", "r&d;eu,r&d;eu", "a%2Bb%20c%2F%25,a+b c/%", "caf%C3%A9+,café+"})
  void aNameInAPathArrivesAsItWasMeant(String written, String name) {
    TestHttpClient.Response declared = http.put("/admin/layers/" + written, "{\"model\":\"LT\"}");

    assertThat(declared.json().path("layer").asText()).as(declared.body()).isEqualTo(name);
    assertThat(declared.json().path("model").asText()).isEqualTo("LT");
    assertThat(http.get("/admin/layers/" + written).status()).isEqualTo(405);
    assertThat(http.delete("/admin/layers/" + written).status()).isEqualTo(204);
  }

  @Test
  void aPathIsReadAsUtf8OrRefused() throws IOException {
    assertThat(exchange("GET /seeds/café HTTP/1.0\r\n\r\n")).contains("\\\"café\\\"");
    assertThat(http.put("/admin/layers/caf%E9", "").status()).isEqualTo(400);
  }

  @Test
  void whatIsRefusedBeforeAnyRouteIsAProblemToo() throws IOException {
    String filler = "a".repeat(HttpServer.HEADER_BYTES);

    assertThat(exchange("GET /admin/jobs HTTP/1.0\r\nCookie: " + filler + "\r\n\r\n"))
        .contains(" 413 ", PROBLEM, "8192");
    assertThat(exchange("GET /" + filler.substring(4000) + " HTTP/1.0\r\n\r\n"))
        .contains(" 413 ", PROBLEM, "4096");
    assertThat(exchange("POST /admin/recompute HTTP/1.0\r\nContent-Length: x\r\n\r\n"))
        .contains(" 400 ", PROBLEM);
    assertThat(exchange("GET /seeds/50% HTTP/1.0\r\n\r\n")).contains(" 400 ", PROBLEM);
  }

  /** Unpacked by the server, this body would be empty, which is a valid command. */
  @Test
  void aCompressedBodyIsRefused() {
    TestHttpClient.Response answer =
        new TestHttpClient(http.port(), "Content-Encoding", "gzip").post("/admin/recompute", "cut");

    assertThat(answer.status()).as(answer.body()).isEqualTo(415);
  }

  @Test
  void micronautsOwnPropertiesChangeNothing() {
    System.setProperty("micronaut.server.context-path", "/elsewhere");
    try (HttpServer server = secondServer()) {
      assertThat(new TestHttpClient(server.port()).get("/health/liveness").status()).isEqualTo(200);
    } finally {
      System.clearProperty("micronaut.server.context-path");
    }
  }

  @Test
  void aStopAnswersTheRequestsThatWait() throws IOException {
    http.events(
        IntStream.range(0, 20_000)
            .mapToObj(
                i ->
                    "{\"type\":\"edge\",\"layer\":\"slow\",\"source\":%d,\"target\":%d}"
                        .formatted(i / 2, (i + 1) % 10_000))
            .toArray(String[]::new));
    // Ten million cascades through thousands of people, which no machine ends during a test.
    String endless =
        """
        {"id":"long","include":{"accounts":[{"layer":"slow","id":"1"}]},
         "overrides":{"slow":{"weights":0.99}},"simulations":10000000}
        """;
    HttpServer server = secondServer();
    try (Socket uploader =
        send(server.port(), "POST /admin/events HTTP/1.0\r\nContent-Length: 9\r\n\r\n{")) {
      CompletableFuture<TestHttpClient.Response> waiting =
          CompletableFuture.supplyAsync(
              () -> new TestHttpClient(server.port()).post("/admin/evaluate?wait=1h", endless));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> http.get("/admin/jobs/long").json().hasNonNull("progress"));
      try (Socket watcher = send(server.port(), "GET /admin/jobs/long?wait=1h HTTP/1.0\r\n\r\n")) {
        assertThat(
                new TestHttpClient(server.port())
                    .get("/admin/jobs/long?wait=1h&format=xml")
                    .status())
            .isEqualTo(400);
        await().atMost(Duration.ofMinutes(1)).until(() -> threadsThatWait() == 2);

        server.close();

        assertThat(answerOn(watcher)).contains(" 200 ", "\"running\"");
      }
      assertThat(waiting.join().status()).isEqualTo(202);
      assertThat(waiting.join().header("Location")).isEqualTo("/admin/jobs/long");
      assertThat(answerOn(uploader)).contains(" 503 ", "Retry-After");
    } finally {
      http.delete("/admin/jobs/long");
    }
  }

  private static long threadsThatWait() {
    return Thread.getAllStackTraces().values().stream()
        .filter(
            stack -> Arrays.stream(stack).anyMatch(call -> call.getMethodName().equals("awaitEnd")))
        .count();
  }

  /** One that can be stopped while the instance goes on. */
  private static HttpServer secondServer() {
    return new HttpServer(install.settings(), install.instance("one"));
  }

  /** For requests that Java's client would not send. */
  private static String exchange(String request) throws IOException {
    try (Socket socket = send(http.port(), request)) {
      return answerOn(socket);
    }
  }

  private static Socket send(int port, String request) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String answerOn(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
