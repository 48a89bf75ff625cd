package io.seedplex.compatibility;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.seedplex.cli.Main;
import io.seedplex.events.Json;
import io.seedplex.settings.Keys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.streams.TopologyDescription;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The public names that today's code offers, one on each line. A line's first word is the kind of
 * name.
 */
final class PromisedNames {
  static final String METRIC = "metric ";

  /** The API descriptions, which other tests check against the routes and the real responses. */
  private static final Path API = Path.of("src/main/resources/io/seedplex/http/api");

  private final SortedSet<String> names = new TreeSet<>(JavaApi.signatures());

  private PromisedNames() {}

  /** Returns all names except the metrics, which need a running service. */
  static SortedSet<String> today(Path scratch) throws IOException {
    PromisedNames all = new PromisedNames();
    RecordingTopology.TOPICS.all().keySet().forEach(topic -> all.names.add("topic " + topic));
    Keys.ALL.forEach(
        setting -> all.names.add("setting " + setting.key() + " " + setting.environmentVariable()));
    all.addState(scratch);
    all.addRoutes();
    all.addFlags();
    Json.MAPPER
        .readTree(API.resolve("schemas.json").toFile())
        .get("definitions")
        .forEachEntry(all::addFields);
    return all.names;
  }

  /**
   * Returns each metric with each of its labels, and with a label's values unless users choose
   * them.
   */
  static SortedSet<String> metrics(String scrape) {
    SortedSet<String> names = new TreeSet<>();
    Pattern.compile("(?m)^(seedplex_\\w+)(\\{.*})?")
        .matcher(scrape)
        .results()
        .forEach(
            series -> {
              names.add(METRIC + series.group(1));
              Pattern.compile("(?:layer|campaign)(?==)|\\w+=\"[^\"]*\"")
                  .matcher(requireNonNullElse(series.group(2), ""))
                  .results()
                  .forEach(label -> names.add(METRIC + series.group(1) + " " + label.group()));
            });
    return names;
  }

  /** Adds the names from which Kafka Streams derives its offsets, tasks, changelogs and folders. */
  private void addState(Path scratch) throws IOException {
    names.add("state application " + RecordingTopology.TOPICS.application());
    try (RecordingTopology topology = new RecordingTopology(scratch)) {
      for (TopologyDescription.Subtopology part : topology.describe().subtopologies()) {
        String prefix = "state sub-topology " + part.id();
        for (TopologyDescription.Node node : part.nodes()) {
          if (node instanceof TopologyDescription.Processor processor) {
            processor.stores().forEach(store -> names.add(prefix + " has the store " + store));
          } else if (node instanceof TopologyDescription.Source source) {
            source.topicSet().forEach(topic -> names.add(prefix + " reads " + topic));
          }
        }
      }
    }
  }

  private void addRoutes() throws IOException {
    JsonNode api = new YAMLMapper().readTree(API.resolve("openapi.yaml").toFile());
    api.get("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, operation) -> {
                      if (operation.has("responses")) {
                        String route = "route " + method.toUpperCase(Locale.ROOT) + " " + path;
                        names.add(route);
                        for (JsonNode given : operation.path("parameters")) {
                          JsonNode parameter =
                              given.has("$ref")
                                  ? api.at(given.get("$ref").asText().substring(1))
                                  : given;
                          if (parameter.path("in").asText().equals("query")) {
                            names.add(route + "?" + parameter.get("name").asText());
                          }
                        }
                      }
                    }));
  }

  private void addFlags() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (JavaClass type :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(Main.class)) {
      if (type.isAnnotatedWith(CommandLine.Command.class)) {
        CommandSpec spec = new CommandLine(type.reflect()).getCommandSpec();
        if (type.isEquivalentTo(Main.class)
            || Main.run(new String[] {spec.name(), "--help"}, nowhere, nowhere) == 0) {
          names.add("command " + spec.name());
          spec.optionsMap().keySet().forEach(flag -> names.add("flag " + spec.name() + " " + flag));
        }
      }
    }
  }

  private void addFields(String path, JsonNode schema) {
    schema
        .path("properties")
        .forEachEntry(
            (name, field) -> {
              names.add("field " + path + "." + name);
              addFields(path + "." + name, field);
            });
    schema.path("enum").forEach(word -> names.add("field " + path + " = " + word.asText()));
    if (schema.has("items")) {
      addFields(path + "[]", schema.get("items"));
    }
    Stream.of("allOf", "anyOf", "oneOf")
        .forEach(kind -> schema.path(kind).forEach(each -> addFields(path, each)));
  }
}
