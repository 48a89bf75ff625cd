package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.broker.EmbeddedBroker;
import io.seedplex.events.Json;
import io.seedplex.kafka.TopicNames;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.SecurityUtils;

/** A broker that demands SASL over TLS, and denies whatever no ACL allows. */
final class SecuredKafka implements AutoCloseable {
  /** Every password contains this text, so that a test can search any output for leaks. */
  static final String SECRET = "hush-" + UUID.randomUUID();

  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  private final Path keys;
  private final EmbeddedBroker broker;
  private final Admin admin;

  /** Starts the broker with the users {@code red} and {@code blue}, who have no rights yet. */
  SecuredKafka(Path folder) throws IOException, InterruptedException {
    keys = folder.resolve("keys.p12");
    makeCertificate();
    int port = JvmProcess.freePort();
    String controller = "127.0.0.1:" + JvmProcess.freePort();
    Map<String, String> config = new HashMap<>(clientSettings("admin"));
    config.remove("sasl.jaas.config");
    config.put("listeners", "SASL_SSL://127.0.0.1:" + port + ",CONTROLLER://" + controller);
    config.put("listener.security.protocol.map", "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
    config.put("controller.quorum.voters", "1@" + controller);
    config.put("inter.broker.listener.name", "SASL_SSL");
    config.put("sasl.enabled.mechanisms", "PLAIN");
    config.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    config.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        Stream.of("admin", "red", "blue")
            .map(user -> " user_%s=\"%s%s\"".formatted(user, SECRET, user))
            .collect(Collectors.joining("", login("admin"), ";")));
    config.put("ssl.keystore.location", keys.toString());
    config.put("ssl.keystore.password", SECRET);
    config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    config.put("super.users", "User:admin;User:ANONYMOUS"); // The controller is anonymous.
    broker =
        new EmbeddedBroker(folder.resolve("kafka"), port, Uuid.randomUuid().toString(), config);
    Map<String, Object> adminConfig = new HashMap<>(clientSettings("admin"));
    adminConfig.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers());
    admin = Admin.create(adminConfig);
  }

  String bootstrapServers() {
    return broker.bootstrapServers();
  }

  Map<String, String> clientSettings(String user) {
    return Map.of(
        "security.protocol",
        "SASL_SSL",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        login(user) + ";",
        "ssl.truststore.location",
        keys.toString(),
        "ssl.truststore.password",
        SECRET);
  }

  /** Grants a user the ACLs that {@code seedplex topics --json} printed. */
  void allow(String user, JsonNode acls) throws ExecutionException, InterruptedException {
    List<AclBinding> bindings = new ArrayList<>();
    for (JsonNode acl : acls) {
      ResourcePattern resource =
          new ResourcePattern(
              ResourceType.fromString(acl.get("resource").asText().replace('-', '_')),
              acl.get("name").asText(),
              PatternType.fromString(acl.get("pattern").asText().toUpperCase(Locale.ROOT)));
      for (JsonNode name : acl.get("operations")) {
        AclOperation operation = SecurityUtils.operation(name.asText());
        bindings.add(
            new AclBinding(
                resource,
                new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW)));
      }
    }
    admin.createAcls(bindings).all().get();
    await("the broker has them from its controller")
        .atMost(Duration.ofMinutes(1))
        .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(bindings));
  }

  /** Creates the topics that {@code seedplex topics --json} printed. */
  void create(JsonNode topics) throws ExecutionException, InterruptedException {
    admin
        .createTopics(
            Stream.of(Json.MAPPER.convertValue(topics, TopicNames.Plan[].class))
                .map(
                    plan ->
                        new NewTopic(plan.name(), plan.partitions(), (short) 1)
                            .configs(plan.config()))
                .toList())
        .all()
        .get();
    await("the broker has them from its controller")
        .atMost(Duration.ofMinutes(1))
        .until(() -> admin.listTopics().names().get().containsAll(topics.findValuesAsText("name")));
  }

  private static String login(String user) {
    return "%s username=\"%s\" password=\"%s%s\"".formatted(LOGIN, user, SECRET, user);
  }

  private void makeCertificate() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -dname CN=broker -ext SAN=ip:127.0.0.1,dns:localhost"
                .split(" ")));
    command.addAll(List.of("-keystore", keys.toString(), "-storepass", SECRET));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
  }
}
