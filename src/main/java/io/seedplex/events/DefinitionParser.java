package io.seedplex.events;

import io.seedplex.diffusion.DiffusionModels;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Overweight;
import io.seedplex.model.Weights;

/** The parser of layer definitions, which occur in events, manifests and a command's overrides. */
public final class DefinitionParser {
  private DefinitionParser() {}

  /**
   * Reads the layer's name and settings. The caller reads its own fields and refuses unknown ones.
   */
  public static LayerDefinition parse(JsonFields fields) {
    return LayerDefinition.defaults(fields.required("layer", JsonFields::name))
        .with(settings(fields));
  }

  public static LayerSettings settings(JsonFields fields) {
    return new LayerSettings(
        fields.optional(
            "model", (name, value) -> DiffusionModels.spelling(JsonFields.text(name, value))),
        fields.optional("direction", JsonFields.keyword(Direction.class)),
        fields.optional(
            "weights",
            (name, value) ->
                Weights.parse(value.isValueNode() ? value.asText() : value.toString())),
        fields.optional("idSpace", JsonFields::name),
        fields.optional("threshold", JsonFields::amount),
        fields.optional("overweight", JsonFields.keyword(Overweight.class)),
        fields.optional("halfLife", JsonFields::timeSpan),
        fields.optional("expireAfter", JsonFields::timeSpan));
  }
}
