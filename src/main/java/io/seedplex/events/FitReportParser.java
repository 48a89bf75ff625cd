package io.seedplex.events;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The parser of a fit's report that comes from outside, such as from an export. It checks that no
 * field is missing, and that the values from which strengths are computed are usable.
 */
public final class FitReportParser {

  private FitReportParser() {}

  /** Reads a report. An error calls it {@code name}. */
  public static FitReport parse(String name, JsonNode json) {
    FitReport report;
    try {
      report = Json.MAPPER.treeToValue(json, FitReport.class);
    } catch (JsonProcessingException e) {
      String path =
          e instanceof JsonMappingException wrong
              ? wrong.getPath().stream()
                  .map(JsonMappingException.Reference::getFieldName)
                  .filter(Objects::nonNull)
                  .collect(Collectors.joining("."))
              : "";
      throw new InputException(
          name
              + " is not a fit's report"
              + (path.isEmpty() ? "" : ": " + InputException.quote(path) + " has a wrong value"),
          e);
    }
    requireComplete(name, report);
    Limits.name(name + ".id", report.id());
    if (report.layers().isEmpty()
        || report.layers().stream().map(FitReport.Layer::layer).distinct().count()
            < report.layers().size()) {
      throw new InputException(name + ".layers must list at least one layer, and none twice");
    }
    report.layers().forEach(FitReportParser::check);
    return report;
  }

  private static void check(FitReport.Layer layer) {
    String of = " of the layer " + InputException.quote(Limits.name("layer", layer.layer()));
    if (!List.of("IC", "LT").contains(layer.model())) {
      throw new InputException(
          "the model" + of + " must be IC or LT, not " + InputException.quote(layer.model()));
    }
    Limits.amount("the rate" + of, layer.prior().rate());
    layer
        .prior()
        .weightFactors()
        .values()
        .forEach(factor -> Limits.amount("a factor" + of, factor));
  }

  /** Jackson leaves a missing field null, which only those marked {@link Nullable} may be. */
  private static void requireComplete(String path, @Nullable Object value) {
    if (value == null) {
      throw new InputException(path + " is missing");
    } else if (value instanceof Map<?, ?> map) {
      map.values().forEach(each -> requireComplete("a value of " + path, each));
    } else if (value instanceof List<?> list) {
      list.forEach(each -> requireComplete(path + "[]", each));
    } else if (value.getClass().isRecord()) {
      for (RecordComponent field : value.getClass().getRecordComponents()) {
        Object content = contentOf(field, value);
        if (content != null || !field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          requireComplete(path + "." + field.getName(), content);
        }
      }
    }
  }

  private static @Nullable Object contentOf(RecordComponent field, Object record) {
    try {
      return field.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the records of a report are public", e);
    }
  }
}
