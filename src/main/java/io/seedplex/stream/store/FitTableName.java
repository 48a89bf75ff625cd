package io.seedplex.stream.store;

import org.jspecify.annotations.Nullable;

/** The names under which a layer's owner stores that layer's part of each fit. */
public final class FitTableName {
  /** It starts with a control character, which no layer's name can hold. */
  private static final String PREFIX = "\1fit/";

  private FitTableName() {}

  /** {@code fit} is the name that the coordinator gave the fit's tables, and holds no slash. */
  public static String of(String fit, String layer) {
    return PREFIX + fit + "/" + layer;
  }

  /**
   * Returns the layer that a table belongs to, or null if the name is not that of a fit's table.
   */
  public static @Nullable String layerOf(String table) {
    return table.startsWith(PREFIX)
        ? table.substring(table.indexOf('/', PREFIX.length()) + 1)
        : null;
  }
}
