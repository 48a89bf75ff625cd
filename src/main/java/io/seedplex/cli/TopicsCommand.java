package io.seedplex.cli;

import io.seedplex.events.Json;
import io.seedplex.kafka.Acl;
import io.seedplex.kafka.TopicNames;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "topics",
    description =
        "Print the topics, their settings and the least ACLs that the service needs. It does not contact Kafka.")
final class TopicsCommand extends Subcommand {
  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Option(
      names = "--principal",
      paramLabel = "NAME",
      description = "The Kafka user that the ACLs are for (default User:seedplex).")
  String principal = "User:seedplex";

  @Option(names = "--json", description = "Print JSON, not commands for Kafka's own tools.")
  boolean json;

  @Override
  void run() {
    PrintWriter out = out();
    Settings settings = kafka.settings();
    List<TopicNames.Plan> topics = new TopicNames(settings).plan(Map.of());
    if (json) {
      Map<String, Object> document = Map.of("topics", topics, "acls", Acl.needed(settings));
      OutputFlags.printJson(Json.MAPPER.valueToTree(new TreeMap<>(document)), out);
      return;
    }
    String servers = settings.get(Keys.BOOTSTRAP_SERVERS);
    String cluster =
        " --bootstrap-server " + (servers.isEmpty() ? "\"$BROKERS\"" : quoted(servers));
    int replicas = settings.get(Keys.REPLICAS);
    out.println(
        "# The topics. On three brokers or more, give each three replicas and min.insync.replicas=2.");
    for (TopicNames.Plan topic : topics) {
      out.print("kafka-topics.sh" + cluster + " --create --if-not-exists --topic " + topic.name());
      out.print(" --partitions " + topic.partitions());
      out.print(replicas == 0 ? "" : " --replication-factor " + replicas);
      topic.config().entrySet().forEach(entry -> out.print(" --config " + entry));
      out.println();
    }
    out.println();
    out.println("# The ACLs of the service, which serve load, recompute and export too.");
    for (Acl acl : Acl.needed(settings)) {
      out.print("kafka-acls.sh" + cluster + " --add --allow-principal " + quoted(principal));
      out.print(" --" + acl.resource() + " " + acl.name());
      out.print(" --resource-pattern-type " + acl.pattern());
      acl.operations().forEach(operation -> out.print(" --operation " + operation));
      out.println();
    }
  }

  /** Quotes a word for a POSIX shell. */
  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
