package io.seedplex.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * The producer behind {@code seedplex load}, which sends a whole multiplex to the input topics as
 * events. Every event sets a value, so loading twice changes nothing. Attributes are sent as
 * patches, so that loading a table of costs cannot remove a tag that excludes someone.
 */
public final class MultiplexLoader {
  private final KafkaClients clients;
  private final Producer<byte[], byte[]> producer;
  private final Deque<Future<?>> unacknowledged = new ArrayDeque<>();

  private MultiplexLoader(KafkaClients clients, Producer<byte[], byte[]> producer) {
    this.clients = clients;
    this.producer = producer;
  }

  /** Sends the multiplex on the calling thread, and returns once Kafka has every event. */
  public static void send(Multiplex multiplex, KafkaClients clients, Progress progress) {
    try (Producer<byte[], byte[]> producer = clients.producer(Map.of())) {
      new MultiplexLoader(clients, producer).send(multiplex, progress);
    } catch (KafkaException e) {
      throw clients.explain(e);
    }
  }

  private void send(Multiplex multiplex, Progress progress) {
    JsonArrayBatcher layers = batcher(Topic.LAYERS, "");
    multiplex.layers().stream()
        .filter(Layer::declared)
        .forEach(layer -> layers.add(Json.write(layer.definition())));
    layers.flush();

    JsonArrayBatcher accounts = batcher(Topic.ACCOUNTS, "");
    multiplex.erasures().forEach(erasure -> accounts.add(importErasure(erasure)));
    multiplex
        .identities()
        .forEachAttributes((account, values) -> accounts.add(patch(account, values)));
    accounts.flush();

    JsonArrayBatcher overlaps = batcher(Topic.OVERLAPS, "");
    multiplex.identities().forEachLink((a, b) -> overlaps.add(Json.write(Map.of("a", a, "b", b))));
    overlaps.flush();

    long sent = 0;
    double total = (double) Math.max(1, multiplex.edges());
    for (Layer layer : multiplex.layers()) {
      long before = sent;
      sendEdges(layer, edge -> progress.report("sending events", (before + edge) / total));
      sent += layer.edges().size();
    }
    unacknowledged.forEach(clients::await);
  }

  private static byte[] importErasure(ErasureMark erasure) {
    return "{\"op\":\"erase\",\"digest\":\"%016x\",\"group\":\"%016x\"}"
        .formatted(erasure.digest(), erasure.group())
        .getBytes(UTF_8);
  }

  private static byte[] patch(AccountId account, Attributes values) {
    ObjectNode event = Json.MAPPER.valueToTree(values);
    event.set("addTags", event.remove("tags"));
    return Json.write(
        event.put("op", "patch").put("layer", account.layer()).put("id", account.id()));
  }

  private void sendEdges(Layer layer, IntConsumer progress) {
    EdgeTable edges = layer.edges();
    JsonArrayBatcher batcher = batcher(Topic.EDGES, layer.name());
    String start = "{\"layer\":" + quoted(layer.name()) + ",\"target\":";
    boolean usesTime = layer.definition().ageing().usesTime();
    StringBuilder event = new StringBuilder();
    for (int target = 0; target < edges.accounts().size(); target++) {
      String head = start + quoted(edges.accounts().get(target)) + ",\"source\":";
      for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
        event.setLength(0);
        event.append(head).append(quoted(edges.accounts().get(edges.source(edge))));
        if (edges.weight(edge) != 1) {
          event.append(",\"weight\":").append(NumberOutput.toString(edges.weight(edge), true));
        }
        // An edge from a file without times has the time 0, which only an ageing layer needs.
        if (usesTime || edges.time(edge) != 0) {
          event.append(",\"time\":").append(edges.time(edge));
        }
        batcher.add(event.append('}').toString().getBytes(UTF_8));
        if (edge % 16_384 == 0) {
          progress.accept(edge);
        }
      }
    }
    batcher.flush();
  }

  private JsonArrayBatcher batcher(Topic topic, String key) {
    String name = clients.topics().name(topic);
    return new JsonArrayBatcher(
        array -> {
          unacknowledged.add(producer.send(new ProducerRecord<>(name, key.getBytes(UTF_8), array)));
          while (!unacknowledged.isEmpty() && unacknowledged.getFirst().isDone()) {
            clients.await(unacknowledged.removeFirst());
          }
        });
  }

  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder().append('"');
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }
}
