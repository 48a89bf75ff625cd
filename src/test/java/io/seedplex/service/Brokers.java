package io.seedplex.service;

import static org.awaitility.Awaitility.await;

import io.seedplex.broker.EmbeddedBroker;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;

/** A Kafka cluster of real processes, each both broker and controller. */
public final class Brokers implements AutoCloseable {
  private static final int HEAP_MEGABYTES = 320;

  private final Path folder;
  private final String clusterId = Uuid.randomUuid().toString();
  private final int[] ports;
  private final int[] controllerPorts;
  private final JvmProcess[] nodes;

  /** Starts the nodes, and does not wait until they are up. */
  public Brokers(Path folder, int count) {
    this.folder = folder;
    ports = IntStream.generate(JvmProcess::freePort).limit(count).toArray();
    controllerPorts = IntStream.generate(JvmProcess::freePort).limit(count).toArray();
    nodes = new JvmProcess[count];
    all().forEach(this::start);
  }

  /** The numbers of the nodes. */
  public IntStream all() {
    return IntStream.range(0, nodes.length);
  }

  public String bootstrapServers() {
    return all().mapToObj(node -> address(ports[node])).collect(Collectors.joining(","));
  }

  public void start(int node) {
    List<String> arguments = new ArrayList<>();
    arguments.addAll(
        List.of(folder.resolve("broker-" + node).toString(), "" + ports[node], clusterId));
    arguments.add("node.id=" + node);
    arguments.add(
        "listeners=PLAINTEXT://%s,CONTROLLER://%s"
            .formatted(address(ports[node]), address(controllerPorts[node])));
    arguments.add(
        all()
            .mapToObj(each -> each + "@" + address(controllerPorts[each]))
            .collect(Collectors.joining(",", "controller.quorum.voters=", "")));
    arguments.add("offsets.topic.replication.factor=" + nodes.length);
    arguments.add("transaction.state.log.replication.factor=" + nodes.length);
    arguments.add("transaction.state.log.min.isr=" + (nodes.length / 2 + 1));
    arguments.add("min.insync.replicas=" + (nodes.length / 2 + 1));
    nodes[node] =
        new JvmProcess(
            HEAP_MEGABYTES, folder.resolve("broker-" + node + ".log"), Node.class, arguments);
  }

  public void kill(int node) {
    nodes[node].close();
  }

  /** Waits until every node is up, and has a full copy of every partition. */
  public void awaitInSync() {
    Settings settings = Settings.of(Map.of()).with(Keys.BOOTSTRAP_SERVERS, bootstrapServers());
    try (Admin admin = new KafkaClients(settings).admin()) {
      await("the brokers are in sync")
          .atMost(Duration.ofMinutes(5))
          .pollInterval(Duration.ofMillis(500))
          .ignoreExceptionsInstanceOf(ExecutionException.class)
          .failFast("a broker has ended", () -> !Arrays.stream(nodes).allMatch(JvmProcess::isAlive))
          .until(() -> isInSync(admin));
    }
  }

  private boolean isInSync(Admin admin) throws ExecutionException, InterruptedException {
    return admin.describeCluster().nodes().get().size() == nodes.length
        && admin
            .describeTopics(admin.listTopics().names().get())
            .allTopicNames()
            .get()
            .values()
            .stream()
            .flatMap(topic -> topic.partitions().stream())
            .allMatch(partition -> partition.isr().size() == partition.replicas().size());
  }

  private static String address(int port) {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    all().forEach(this::kill);
  }

  /**
   * The main class of one node. Its arguments are a folder, a port, the cluster's id, and then
   * settings as {@code key=value}.
   */
  static final class Node {
    private Node() {}

    public static void main(String[] args) {
      Logging.start(Settings.of(Map.of()));
      new EmbeddedBroker(
          Path.of(args[0]),
          Integer.parseInt(args[1]),
          args[2],
          Arrays.stream(args, 3, args.length)
              .map(setting -> setting.split("=", 2))
              .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }
  }
}
