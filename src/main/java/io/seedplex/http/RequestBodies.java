package io.seedplex.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.bind.binders.PostponedRequestArgumentBinder;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.events.Json;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.model.TimeSpan;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads request bodies, and binds a route's {@link JsonNode} parameter to the body. Micronaut runs
 * a postponed binder on the route's own thread, so it may wait there for the body.
 *
 * <p>Micronaut's own {@code @Body} would not keep what the routes promise. It decodes by {@code
 * Content-Type}, has one size limit for all routes, and waits for a stalled body for as long as a
 * connection may be idle, which here is two hours.
 */
@Singleton
final class RequestBodies
    implements TypedRequestArgumentBinder<JsonNode>, PostponedRequestArgumentBinder<JsonNode> {
  /** The longest pause between two chunks. A client that has vanished must free its memory. */
  private static final Duration CHUNK_TIMEOUT = Duration.ofSeconds(30);

  private static final int CHUNKS_AHEAD = 8;

  @Override
  public Argument<JsonNode> argumentType() {
    return Argument.of(JsonNode.class);
  }

  /** An empty body counts as an empty object. */
  @Override
  public BindingResult<JsonNode> bind(
      ArgumentConversionContext<JsonNode> context, HttpRequest<?> request) {
    byte[] body = read(request, Limits.EVENT_BYTES);
    JsonNode json = body.length == 0 ? Json.MAPPER.createObjectNode() : Json.parse(body);
    return () -> Optional.of(json);
  }

  /** Waits for the whole body, and refuses one of more than {@code limit} bytes. */
  static byte[] read(HttpRequest<?> request, int limit) {
    checkSize(request.getContentLength(), limit);
    return join(chunksOf(request), limit, CHUNK_TIMEOUT);
  }

  /**
   * Passes the body to {@code action} as it arrives, on the calling thread. Before each chunk,
   * {@code sizeCheck} gets the size so far, and may throw.
   */
  static void forEachChunk(
      HttpRequest<?> request, LongConsumer sizeCheck, Consumer<byte[]> action) {
    forEachChunk(chunksOf(request), CHUNK_TIMEOUT, sizeCheck, action);
  }

  static byte[] join(Publisher<byte[]> chunks, int limit, Duration chunkTimeout) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    forEachChunk(chunks, chunkTimeout, bytes -> checkSize(bytes, limit), body::writeBytes);
    return body.toByteArray();
  }

  private static Publisher<byte[]> chunksOf(HttpRequest<?> request) {
    String encoding = request.getHeaders().get(HttpHeaders.CONTENT_ENCODING);
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new HttpStatusException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "send the body uncompressed, not as " + InputException.quote(encoding));
    }
    return ((ServerHttpRequest<?>) request).byteBody().toByteArrayPublisher();
  }

  private static void forEachChunk(
      Publisher<byte[]> chunks,
      Duration chunkTimeout,
      LongConsumer sizeCheck,
      Consumer<byte[]> action) {
    String stalled = "no more of the body has come for " + new TimeSpan(chunkTimeout.toMillis());
    AtomicLong size = new AtomicLong();
    try (Stream<byte[]> arriving =
        Flux.from(chunks)
            .onErrorMap(e -> new InputException("the body could not be read: " + e.getMessage(), e))
            // Cancelling a body makes Micronaut signal an error, which Reactor would then log as
            // dropped. As an element, that signal is ignored.
            .materialize()
            .timeout(
                chunkTimeout,
                Mono.error(() -> new HttpStatusException(HttpStatus.REQUEST_TIMEOUT, stalled)))
            .<byte[]>dematerialize()
            .doOnNext(chunk -> sizeCheck.accept(size.addAndGet(chunk.length)))
            .toStream(CHUNKS_AHEAD)) {
      arriving.forEach(action);
    } catch (RuntimeException e) {
      // Reactor wraps the interrupt with which a stopping server ends this wait.
      throw e.getCause() instanceof InterruptedException
          ? new UnavailableException("the instance is stopping", e)
          : e;
    }
  }

  private static void checkSize(long bytes, int limit) {
    if (bytes > limit) {
      throw new HttpStatusException(
          HttpStatus.REQUEST_ENTITY_TOO_LARGE,
          "the body is past the limit of " + limit + " bytes for this route");
    }
  }
}
