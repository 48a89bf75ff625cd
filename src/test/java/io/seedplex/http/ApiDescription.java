package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import io.seedplex.events.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * An OpenAPI or AsyncAPI document, in which each internal {@code $ref} is replaced by its target.
 */
record ApiDescription(JsonNode root) {
  private static final JsonSchemaFactory SCHEMAS =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7);
  private static final SchemaLocation FOLDER =
      SchemaLocation.of("classpath:io/seedplex/http/api/description");

  static ApiDescription of(String file) {
    JsonNode root = read(file);
    return new ApiDescription(inline(root, root));
  }

  /** Returns a file with its references left as they are, since a schema may refer to itself. */
  static JsonNode read(String file) {
    try (InputStream in = ApiDescription.class.getResourceAsStream("api/" + file)) {
      return new YAMLMapper().readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The ways in which a value breaks a schema, which may refer to schemas.json. */
  static List<String> violations(JsonNode schema, JsonNode value) {
    assertThat(schema.isObject()).as("there is a schema for %s", value).isTrue();
    return SCHEMAS.getSchema(FOLDER, schema).validate(value).stream()
        .map(ValidationMessage::getMessage)
        .toList();
  }

  private static JsonNode inline(JsonNode node, JsonNode root) {
    String reference = node.path("$ref").asText();
    if (reference.startsWith("#")) {
      return inline(root.requiredAt(reference.substring(1)), root);
    }
    if (node.isArray()) {
      return Json.MAPPER
          .createArrayNode()
          .addAll(node.valueStream().map(each -> inline(each, root)).toList());
    }
    if (!node.isObject()) {
      return node;
    }
    ObjectNode copy = Json.MAPPER.createObjectNode();
    node.forEachEntry((name, value) -> copy.set(name, inline(value, root)));
    return copy;
  }
}
