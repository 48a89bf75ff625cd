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
 * A controller and a broker on a formatted folder, the broker started only once the controller has
 * given up its predecessor.
 *
 * <p>{@link KafkaRaftServer} starts both at once. After a kill, the broker then takes itself for
 * the leader and sets about ending transactions, until the old session runs out and leaves their
 * partitions without a leader. Kafka 4.3.2 takes such a partition for deleted, and ends the
 * transaction without its marker there, so committed readers never get past it.
 */
final class KafkaNode implements AutoCloseable {
  private final ControllerServer controller;
  private final BrokerServer broker;

  /** Returns once the broker takes requests. */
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
