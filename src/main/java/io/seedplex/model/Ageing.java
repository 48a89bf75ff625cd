package io.seedplex.model;

import org.jspecify.annotations.Nullable;

/** The rules by which a layer's edges fade and expire. Times are epoch milliseconds. */
public record Ageing(@Nullable TimeSpan halfLife, @Nullable TimeSpan expireAfter) {
  public static final Ageing NONE = new Ageing(null, null);

  public boolean usesTime() {
    return halfLife != null || expireAfter != null;
  }

  /**
   * Returns what is left at {@code now} of a weight that was set at {@code time}. A time in the
   * future leaves the weight as it is.
   */
  public double fade(double weight, long time, long now) {
    return halfLife == null || now <= time
        ? weight
        : weight * Math.pow(0.5, (double) (now - time) / halfLife.millis());
  }

  public boolean hasExpired(long time, long now) {
    return expireAfter != null && now - time >= expireAfter.millis();
  }
}
