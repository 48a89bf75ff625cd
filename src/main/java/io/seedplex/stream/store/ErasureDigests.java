package io.seedplex.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * The hash functions by which erased ids are recognized without being stored. Their values are a
 * stored format. Only one thread may use an object.
 */
public final class ErasureDigests {
  private final MessageDigest sha256;

  public ErasureDigests() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** Returns the first 64 bits of an id's SHA-256. */
  public long hash(String id) {
    return ByteBuffer.wrap(sha256.digest(id.getBytes(UTF_8))).getLong();
  }

  /** Returns the digest of an id in one layer, given the id's {@link #hash}. */
  public static long inLayer(String layer, long hash) {
    return mix(0, layer, hash);
  }

  /** Returns the digest of an id in all layers of an id space, given the id's {@link #hash}. */
  public static long inSpace(String idSpace, long hash) {
    return mix(1, idSpace, hash);
  }

  private static long mix(int kind, String name, long hash) {
    return Hashing.xxh3_64()
        .hashLongLongLongToLong(kind, Hashing.xxh3_64().hashCharsToLong(name), hash);
  }
}
