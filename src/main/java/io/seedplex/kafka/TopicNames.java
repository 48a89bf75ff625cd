package io.seedplex.kafka;

import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The names that one install uses on a cluster. */
public final class TopicNames {
  /** A broker's default limit on a batch of records, which everything is cut to fit. */
  static final int MAX_RECORD_BYTES = 1_048_588;

  private final Settings settings;
  private final String prefix;
  private final Map<String, Topic> all = new LinkedHashMap<>();

  /** A topic as it is created. */
  public record Plan(String name, int partitions, Map<String, String> config) {}

  public TopicNames(Settings settings) {
    this.settings = settings;
    prefix = settings.get(Keys.PREFIX);
    for (Topic topic : Topic.values()) {
      all.put(name(topic), topic);
    }
    for (String name : settings.get(Keys.EDGE_TOPICS)) {
      if (all.computeIfAbsent(name, further -> Topic.EDGES) != Topic.EDGES) {
        throw new InputException(
            Keys.EDGE_TOPICS.key() + " names " + name + ", which has another use");
      }
    }
  }

  public String prefix() {
    return prefix;
  }

  public String name(Topic topic) {
    return prefix + topic.suffix();
  }

  /** The consumer group, and the start of each stream thread's transactional id. */
  public String application() {
    return prefix + "service";
  }

  /** The use of each topic, by name. */
  public Map<String, Topic> all() {
    return Collections.unmodifiableMap(all);
  }

  public List<String> inputs() {
    return all.entrySet().stream()
        .filter(each -> each.getValue().isInput())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * How to create the topics that are not among {@code existing}, so that they fit those that are.
   */
  public List<Plan> plan(Map<String, Integer> existing) {
    Map<String, Integer> partitions = new HashMap<>(existing);
    List<Plan> plans = new ArrayList<>();
    // In the order of the uses, which puts further topics of edges before those that follow suit.
    for (Map.Entry<String, Topic> each :
        all.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      Topic topic = each.getValue();
      if (!partitions.containsKey(each.getKey())) {
        int count =
            requiredPartitions(topic, partitions).orElseGet(() -> preferredPartitions(topic));
        partitions.put(each.getKey(), count);
        plans.add(new Plan(each.getKey(), count, topic.config()));
      }
    }
    return plans;
  }

  /**
   * The partitions that a topic must have, given those of the topics before it, unless it is free.
   */
  Optional<Integer> requiredPartitions(Topic topic, Map<String, Integer> partitions) {
    return switch (topic) {
      case LOG, INBOX, EXPORTS, STATUS, COORDINATOR_STORE -> Optional.of(1);
      case CALLS, LAYER_STORE -> Optional.ofNullable(partitions.get(name(Topic.WORK)));
      case INTAKE_STORE -> inputs().stream().map(partitions::get).max(Comparator.naturalOrder());
      default -> Optional.empty();
    };
  }

  private int preferredPartitions(Topic topic) {
    return switch (topic) {
      case EDGES -> settings.get(Keys.EDGE_PARTITIONS);
      case WORK -> settings.get(Keys.WORK_PARTITIONS);
      default -> 1;
    };
  }
}
