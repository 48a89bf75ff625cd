package io.seedplex.diffusion.random;

/**
 * Random numbers by name: SplitMix64 (Steele, Lea and Flood, 2014), entered at a point that depends
 * on a key. Asking twice gives the same number, which lets a cascade be replayed, extended, or
 * continued on another instance.
 */
public final class KeyedRandom {
  /** Chances are whole numbers out of this many. */
  static final int CERTAIN = 1 << 30;

  static final long STEP = 0x9E3779B97F4A7C15L;
  private static final long SPACING = 0xD1B54A32D192ED03L;

  private KeyedRandom() {}

  /** The key of a numbered part of {@code parent}, and itself 64 random bits. */
  public static long key(long parent, long part) {
    return mix(start(parent, part) + STEP);
  }

  /** The key of a named part of {@code parent}. */
  public static long key(long parent, String part) {
    return key(mix(parent), part.hashCode());
  }

  /** Uniform in [0, 1). */
  public static double fraction(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }

  /** Where a part's stream starts. Each number is {@link #mix} of one more {@link #STEP}. */
  public static long start(long parent, long part) {
    return parent + part * SPACING;
  }

  static long mix(long state) {
    long z = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Uniform below {@link #CERTAIN}, from the high bits. */
  public static int roll(long bits) {
    return (int) (bits >>> 34);
  }

  public static int chance(double probability) {
    return (int) Math.round(Math.min(1, probability) * CERTAIN);
  }
}
