package io.seedplex.service;

import java.util.Random;
import java.util.stream.Stream;

/**
 * Builds events in JSON. They suit {@code POST /admin/events}, and also the input topics, which
 * ignore the field {@code type}.
 */
final class SampleEvents {
  /** The fields of a command that, on a graph from {@link #layer}, runs until it is cancelled. */
  static final String ENDLESS =
      "\"estimator\":\"simulation\",\"simulations\":10000000,\"seedCount\":50";

  private SampleEvents() {}

  static String edge(String layer, Object source, Object target) {
    return "{\"type\":\"edge\",\"layer\":\""
        + layer
        + "\",\"source\":\""
        + source
        + "\",\"target\":\""
        + target
        + "\"}";
  }

  /** Links or unlinks two ids of the layer {@code crm}. */
  static String overlap(String op, Object a, Object b) {
    return "{\"type\":\"overlap\",\"op\":\""
        + op
        + "\",\"a\":{\"layer\":\"crm\",\"id\":\""
        + a
        + "\"},\"b\":{\"layer\":\"crm\",\"id\":\""
        + b
        + "\"}}";
  }

  /** A layer of 600 random edges among 300 ids. All layers from this method share one id space. */
  static String[] layer(String name, String model) {
    Random random = new Random(name.hashCode());
    return Stream.concat(
            Stream.of(
                "{\"type\":\"layer\",\"layer\":\"%s\",\"model\":\"%s\",\"weights\":0.05,\"idSpace\":\"all\"}"
                    .formatted(name, model)),
            Stream.generate(() -> edge(name, random.nextInt(300), random.nextInt(300))).limit(600))
        .toArray(String[]::new);
  }
}
