package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/** A partial layer definition. Each field that is not null replaces that of a full definition. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LayerSettings(
    @Nullable String model,
    @Nullable Direction direction,
    @Nullable Weights weights,
    @Nullable String idSpace,
    @Nullable Double threshold,
    @Nullable Overweight overweight,
    @Nullable TimeSpan halfLife,
    @Nullable TimeSpan expireAfter) {
  public static final LayerSettings NONE =
      new LayerSettings(null, null, null, null, null, null, null, null);
}
