package io.seedplex.graph;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.model.LayerDefinition;
import java.util.Collection;
import java.util.HexFormat;

/**
 * Hashes that tell whether two graphs are the same, wherever and in whatever order each was built.
 */
public final class Fingerprint {
  static final Hasher64 HASHER = Hashing.xxh3_64();

  /** The last bits of a weight depend on the order in which its adds were summed. */
  private static final int UNSTEADY_BITS = 26;

  private Fingerprint() {}

  /** The fingerprint of a result: every layer, with the links and attributes. */
  public static String of(Collection<LayerSummary> layers, Identities identities) {
    long sum = layers.stream().mapToLong(LayerSummary::fingerprint).sum();
    return HexFormat.of()
        .toHexDigits(
            HASHER.hashLongLongLongToLong(
                sum, identities.links().digest(false), identities.attributes().digest(false)));
  }

  static long of(LayerDefinition layer, EdgeTable edges) {
    return HASHER
        .hashStream()
        .putString(layer.layer())
        .putString(layer.model())
        .putString(layer.direction().word())
        .putString(layer.weights().rule().name())
        .putDouble(layer.weights().chance())
        .putString(layer.idSpace())
        .putDouble(layer.threshold())
        .putString(layer.overweight().word())
        .putLong(layer.halfLife() == null ? 0 : layer.halfLife().millis())
        .putLong(layer.expireAfter() == null ? 0 : layer.expireAfter().millis())
        .putLong(edges.digest(layer.ageing().usesTime()))
        .getAsLong();
  }

  static long of(EdgeTable edges, boolean withTimes) {
    SortedIds accounts = edges.accounts();
    long sum = 1;
    for (int target = 0; target < accounts.size(); target++) {
      sum += HASHER.hashLongLongToLong(target, accounts.hash(target));
      for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
        long weight =
            (Double.doubleToLongBits(edges.weight(edge)) + (1L << (UNSTEADY_BITS - 1)))
                >>> UNSTEADY_BITS;
        sum +=
            HASHER.hashLongLongLongToLong(
                ((long) target << 32) | edges.source(edge),
                weight,
                withTimes ? edges.time(edge) : 0);
      }
    }
    return sum;
  }
}
