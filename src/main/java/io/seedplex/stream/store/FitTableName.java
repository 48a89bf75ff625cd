package io.seedplex.stream.store;

import org.jspecify.annotations.Nullable;

/**
 * The names of the tables in which a layer's owner stores the layer's learned strengths. There is
 * one table for each fit (the outcome of one run of learning).
 */
public final class FitTableName {
  /**
   * The prefix starts with a control character, which no layer's name can hold, so these tables
   * never clash with a layer's own.
   */
  private static final String PREFIX = "\1fit/";

  private FitTableName() {}

  /**
   * Returns the name of a layer's table. {@code fit} is the random name that the coordinator gave
   * to one run's tables, and must hold no slash.
   */
  public static String of(String fit, String layer) {
    return PREFIX + fit + "/" + layer;
  }

  /**
   * Returns the layer that a table belongs to, or null if the name is not that of a table of
   * learned strengths.
   */
  public static @Nullable String layerOf(String table) {
    return table.startsWith(PREFIX)
        ? table.substring(table.indexOf('/', PREFIX.length()) + 1)
        : null;
  }
}
