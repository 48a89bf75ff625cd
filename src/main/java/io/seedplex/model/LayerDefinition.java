package io.seedplex.model;

import static io.seedplex.model.Weights.SHARE;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * The settings that say how influence spreads in one layer.
 *
 * @param model the name of a diffusion model, spelled as the model spells it
 * @param idSpace a name for the kind of ids; equal ids in layers of the same id space are one
 *     person
 * @param threshold the threshold of the accounts that have none of their own
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LayerDefinition(
    String layer,
    String model,
    Direction direction,
    Weights weights,
    String idSpace,
    double threshold,
    Overweight overweight,
    @Nullable TimeSpan halfLife,
    @Nullable TimeSpan expireAfter) {
  public static final String AUTO_MODEL = "auto";

  public LayerDefinition {
    Limits.name("layer", layer);
    Limits.name("idSpace", idSpace);
    threshold = Limits.amount("threshold", threshold);
  }

  /** Returns the definition of a layer for which no setting has been given. */
  public static LayerDefinition defaults(String layer) {
    return new LayerDefinition(
        layer, "IC", Direction.FORWARD, SHARE, layer, 0.5, Overweight.NORMALIZE, null, null);
  }

  public LayerDefinition with(LayerSettings settings) {
    return new LayerDefinition(
        layer,
        requireNonNullElse(settings.model(), model),
        requireNonNullElse(settings.direction(), direction),
        requireNonNullElse(settings.weights(), weights),
        requireNonNullElse(settings.idSpace(), idSpace),
        requireNonNullElse(settings.threshold(), threshold),
        requireNonNullElse(settings.overweight(), overweight),
        settings.halfLife() == null ? halfLife : settings.halfLife(),
        settings.expireAfter() == null ? expireAfter : settings.expireAfter());
  }

  /** Returns the settings that turn the defaults into this definition. */
  public LayerSettings settings() {
    return new LayerSettings(
        model, direction, weights, idSpace, threshold, overweight, halfLife, expireAfter);
  }

  public LayerDefinition withModel(String other) {
    return with(new LayerSettings(other, null, null, null, null, null, null, null));
  }

  @JsonIgnore
  public boolean isLearned() {
    return weights.equals(Weights.LEARNED);
  }

  /**
   * Returns whether the model is {@code auto}, so that learning from adoptions decides between
   * independent cascade and linear threshold.
   */
  public boolean hasAutoModel() {
    return model.equals(AUTO_MODEL);
  }

  public Ageing ageing() {
    return new Ageing(halfLife, expireAfter);
  }
}
