package io.seedplex.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.http.server.netty.NettyEmbeddedServer;
import io.micronaut.inject.qualifiers.Qualifiers;
import io.micronaut.runtime.server.EmbeddedServer;
import io.micronaut.scheduling.TaskExecutors;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Micronaut's server, set up from the settings alone.
 *
 * <p>Routes that wait run on its {@code IO} pool, which has a thread for each. On Java 21 to 23,
 * {@code BLOCKING} would mean virtual threads, and those that wait on a monitor use up their
 * carriers.
 */
public final class HttpServer implements AutoCloseable {
  static final int LINE_BYTES = 4096;
  static final int HEADER_BYTES = 8192;

  /** How long a stop waits for the last answers to be written. */
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(2);

  private final ApplicationContext context;
  private final NettyEmbeddedServer server;

  /** Returns once it listens. */
  public HttpServer(Settings settings, Backend backend) {
    context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            .enableDefaultPropertySources(false)
            .properties(properties(settings))
            .singletons(backend, new AccessPolicy(settings))
            .start();
    try {
      server = (NettyEmbeddedServer) context.getBean(EmbeddedServer.class).start();
    } catch (ServerStartupException e) {
      context.close();
      throw new InputException(
          "cannot listen on "
              + settings.get(Keys.HOST)
              + ":"
              + settings.get(Keys.PORT)
              + " ("
              + requireNonNullElse(e.getCause(), e).getMessage()
              + "); choose another with --port",
          e);
    }
  }

  private static Map<String, Object> properties(Settings settings) {
    int port = settings.get(Keys.PORT);
    return Map.ofEntries(
        Map.entry("micronaut.server.host", settings.get(Keys.HOST)),
        Map.entry("micronaut.server.port", port == 0 ? -1 : port),
        Map.entry("micronaut.server.netty.max-initial-line-length", LINE_BYTES),
        Map.entry("micronaut.server.netty.max-header-size", HEADER_BYTES),
        // Bodies are streamed, and cut off at our own limit with our own message.
        Map.entry("micronaut.server.max-request-size", Long.MAX_VALUE),
        // It would unpack a body before the token is checked, and take a cut one for a whole one.
        Map.entry("micronaut.server.netty.request-decompression-enabled", false),
        // A connection counts as idle while its request waits for a job.
        Map.entry("micronaut.server.idle-timeout", JobController.LONGEST_WAIT.multipliedBy(2)),
        // Access decides about other sites.
        Map.entry("micronaut.server.cors.localhost-pass-through", true));
  }

  public int port() {
    return server.getPort();
  }

  /** Takes no more requests, and interrupts those that wait, so that each still gets an answer. */
  @Override
  public void close() {
    CompletableFuture<?> answered = server.shutdownGracefully().toCompletableFuture();
    context.getBean(ExecutorService.class, Qualifiers.byName(TaskExecutors.IO)).shutdownNow();
    answered
        .orTimeout(LAST_ANSWERS.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(late -> null)
        .join();
    context.close();
  }
}
