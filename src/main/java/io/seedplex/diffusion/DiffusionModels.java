package io.seedplex.diffusion;

import io.seedplex.model.InputException;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** The diffusion models on the class path. */
public final class DiffusionModels {
  private static final List<DiffusionModel> ALL =
      ServiceLoader.load(DiffusionModel.class).stream().map(ServiceLoader.Provider::get).toList();

  private DiffusionModels() {}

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
