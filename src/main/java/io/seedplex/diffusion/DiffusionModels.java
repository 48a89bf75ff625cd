package io.seedplex.diffusion;

import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** The diffusion models on the class path. */
public final class DiffusionModels {
  private static final List<DiffusionModel> ALL =
      ServiceLoader.load(DiffusionModel.class).stream().map(ServiceLoader.Provider::get).toList();

  private DiffusionModels() {}

  /**
   * Returns a model's name as the model itself spells it. The name {@code auto} is accepted too,
   * and stands for whichever model is later learned from adoptions.
   */
  public static String spelling(String name) {
    return name.equalsIgnoreCase(LayerDefinition.AUTO_MODEL)
        ? LayerDefinition.AUTO_MODEL
        : named(name).name();
  }

  public static DiffusionModel named(String name) {
    for (DiffusionModel model : ALL) {
      if (model.name().equalsIgnoreCase(name)) {
        return model;
      }
    }
    String names = ALL.stream().map(DiffusionModel::name).collect(Collectors.joining(", "));
    throw new InputException(
        "model must be one of " + names + ", not " + InputException.quote(name));
  }
}
