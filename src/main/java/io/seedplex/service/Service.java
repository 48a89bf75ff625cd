package io.seedplex.service;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.seedplex.broker.EmbeddedBroker;
import io.seedplex.http.Backend;
import io.seedplex.http.HttpServer;
import io.seedplex.kafka.EventSender;
import io.seedplex.kafka.GroupOffsetsCheck;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageProducer;
import io.seedplex.kafka.message.MessageSender;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import io.seedplex.status.CoordinatorClient;
import io.seedplex.status.StatusMeters;
import io.seedplex.stream.StreamsRunner;
import io.seedplex.stream.metrics.KafkaStreamsMeters;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance: the HTTP server, the stream, and a broker of its own if it was given none. */
public final class Service implements Backend, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration COORDINATOR_TIMEOUT = Duration.ofSeconds(20);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final StatusMeters statusMeters = new StatusMeters(registry, Clock.systemUTC());
  private final CompletableFuture<Throwable> fatalError = new CompletableFuture<>();

  /** What has been started, the latest first. */
  private final Deque<Runnable> shutdownSteps = new ArrayDeque<>();

  private volatile Settings settings;
  private volatile @Nullable Connection connection;
  private volatile boolean closed;

  private record Connection(
      CoordinatorClient coordinator, EventSender events, StreamsRunner streams) {}

  public Service(Settings settings) {
    settings.check();
    this.settings = settings;
    // These two break Prometheus's rules for names, so promtool would refuse the whole page.
    registry
        .config()
        .meterFilter(KafkaStreamsMeters.BOUNDED_LABELS)
        .meterFilter(MeterFilter.denyNameStartsWith("process.cpu.time"))
        .meterFilter(MeterFilter.denyNameStartsWith("system.cpu.count"));
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    Gauge.builder("seedplex.ready", () -> whyNotLive().or(this::whyNotReady).isEmpty() ? 1 : 0)
        .description("1 while the readiness probe passes")
        .register(registry);
  }

  /**
   * Starts everything, and waits for Kafka for as long as it takes. The probes answer meanwhile.
   */
  public void start() {
    listen();
    while (!closed) {
      try {
        KafkaClients clients = new KafkaClients(settings);
        TopicSetup.Layout layout = TopicSetup.ensure(clients);
        GroupOffsetsCheck.check(clients);
        connect(layout);
        return;
      } catch (UnavailableException e) {
        LOG.warn("Waiting: {}", e.getMessage());
        Threads.pause(Duration.ofSeconds(1));
      }
    }
  }

  private synchronized void listen() {
    Path data = Path.of(settings.get(Keys.DATA_DIR));
    HttpServer http = new HttpServer(settings, this);
    shutdownSteps.push(http::close);
    settings = settings.with(Keys.PORT, http.port());
    DataDirLock folder = new DataDirLock(data);
    shutdownSteps.push(folder::close);
    if (settings.get(Keys.BOOTSTRAP_SERVERS).isEmpty()) {
      EmbeddedBroker broker =
          new EmbeddedBroker(data.resolve("kafka"), settings.get(Keys.KAFKA_PORT));
      shutdownSteps.push(broker::close);
      settings =
          settings
              .with(Keys.BOOTSTRAP_SERVERS, broker.bootstrapServers())
              .withDefault(Keys.INSTANCE, "local");
    }
    settings = settings.withDefault(Keys.INSTANCE, hostName() + "-" + http.port());
  }

  private synchronized void connect(TopicSetup.Layout layout) {
    if (closed) {
      return;
    }
    KafkaClients clients = new KafkaClients(settings);
    String name = settings.get(Keys.INSTANCE);
    CoordinatorClient coordinator =
        new CoordinatorClient(clients, COORDINATOR_TIMEOUT, fatalError::complete);
    shutdownSteps.push(coordinator::close);
    EventSender events = new EventSender(clients, name);
    shutdownSteps.push(events::close);
    // Kafka Streams closes its processors after a fatal error too. They would report an orderly
    // stop, and a job that keeps exhausting the heap would never count as the cause of a death.
    MessageSender sender = coordinator.producer().until(fatalError::isDone);
    StreamsRunner streams =
        new StreamsRunner(clients, layout, name, sender, registry, fatalError::complete);
    shutdownSteps.push(streams::close);
    FunctionCounter.builder("seedplex.sent", coordinator.producer(), MessageProducer::sentBytes)
        .description("Layers, questions and answers sent between instances")
        .baseUnit("bytes")
        .register(registry);
    coordinator
        .producer()
        .toCoordinator(
            new Message.Request(
                UUID.randomUUID().toString(), new Action.Configure(settings.get(Keys.CAMPAIGNS))));
    connection = new Connection(coordinator, events, streams);
  }

  /** Returns once the readiness probe passes, or throws what has stopped the stream. */
  public void awaitReady() {
    while (whyNotReady().isPresent() && !closed) {
      if (fatalError.isDone()) {
        throw awaitFatalError();
      }
      Threads.pause(Duration.ofMillis(20));
    }
  }

  /** Waits until the stream has stopped for good, and returns why. */
  public RuntimeException awaitFatalError() {
    return FatalErrors.explain(fatalError.join(), new KafkaClients(settings));
  }

  /** The settings, with the ports and names that were chosen at the start. */
  public Settings settings() {
    return settings;
  }

  @Override
  public CoordinatorClient coordinator() {
    return connected().coordinator;
  }

  @Override
  public EventSender events() {
    return connected().events;
  }

  @Override
  public Optional<String> whyNotLive() {
    return fatalError.isDone()
        ? Optional.of("the stream has stopped; the log says why")
        : Optional.empty();
  }

  @Override
  public Optional<String> whyNotReady() {
    Connection now = connection;
    if (closed || now == null) {
      return Optional.of(closed ? "the instance is stopping" : "the instance is waiting for Kafka");
    }
    return now.streams.isRunning() && now.coordinator.isCaughtUp()
        ? Optional.empty()
        : Optional.of("the instance is joining the others, or restoring its state");
  }

  @Override
  public String metrics() {
    Connection now = connection;
    if (now != null && now.coordinator.isCaughtUp()) {
      statusMeters.update(now.coordinator.status());
    }
    return registry.scrape();
  }

  private Connection connected() {
    Connection now = connection;
    if (now == null || closed) {
      throw new UnavailableException(whyNotReady().orElse("the instance is starting"));
    }
    return now;
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw new InputException(
          "this host has no name that resolves, so set " + Keys.INSTANCE.environmentVariable(), e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (!shutdownSteps.isEmpty()) {
      try {
        shutdownSteps.pop().run();
      } catch (RuntimeException e) {
        LOG.warn("A part did not stop cleanly", e);
      }
    }
  }
}
