package io.seedplex.broker;

import io.seedplex.kafka.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.bootstrap.BootstrapMetadata;
import org.apache.kafka.metadata.properties.MetaPropertiesEnsemble;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A KRaft controller and a broker that share a formatted folder. The broker starts only after the
 * controller has expired the session of the broker that ran on this folder before.
 *
 * <p>Kafka's own {@link KafkaRaftServer} starts both at once, which is unsafe after a kill. The new
 * broker then believes that it still leads its partitions, and starts to end the transactions that
 * were left open. When the old session expires, those partitions are briefly without a leader.
 * Kafka 4.3.2 treats such a partition as deleted, and ends the transaction without writing its
 * marker there. A {@code read_committed} consumer can then never read past that transaction.
 */
final class KafkaNode implements AutoCloseable {
  private final ControllerServer controller;
  private final BrokerServer broker;

  /** Starts both, and returns once the broker takes requests. */
  KafkaNode(KafkaConfig config) {
    Tuple2<MetaPropertiesEnsemble, BootstrapMetadata> folder =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            folder._1(),
            Time.SYSTEM,
            new Metrics(),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), folder._2());
    broker = new BrokerServer(shared);
    controller.startup();
    KRaftMetadataCache metadata = controller.metadataCache();
    while (metadata.currentImage().isEmpty() || metadata.hasAliveBroker(config.nodeId())) {
      Threads.pause(Duration.ofMillis(20));
    }
    broker.startup();
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
  }
}
