package io.seedplex.kafka;

import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One right that the service's principal needs.
 *
 * @param resource {@code topic}, {@code group} or {@code transactional-id}
 * @param pattern {@code literal} or {@code prefixed}
 */
public record Acl(String resource, String name, String pattern, List<String> operations) {
  /** The least that the service runs with. Read and Write each include Describe. */
  public static List<Acl> needed(Settings settings) {
    TopicNames topics = new TopicNames(settings);
    List<String> look =
        settings.get(Keys.CREATE_TOPICS)
            ? List.of("DescribeConfigs", "Create")
            : List.of("DescribeConfigs");
    List<Acl> acls = new ArrayList<>();
    acls.add(
        new Acl(
            "topic",
            topics.prefix(),
            "prefixed",
            Stream.concat(Stream.of("Read", "Write"), look.stream()).toList()));
    for (String name : topics.inputs()) {
      if (!name.startsWith(topics.prefix())) {
        acls.add(
            new Acl(
                "topic",
                name,
                "literal",
                settings.get(Keys.CREATE_TOPICS) ? List.of("Read", "Create") : List.of("Read")));
      }
    }
    acls.add(new Acl("group", topics.application(), "literal", List.of("Read")));
    acls.add(new Acl("transactional-id", topics.application() + "-", "prefixed", List.of("Write")));
    return acls;
  }
}
