package io.seedplex.diffusion;

/**
 * A rule by which accounts activate. Implementations are found by {@link java.util.ServiceLoader}.
 * They are called from many threads, and must always give the same result for the same arguments.
 *
 * <p>Each arc from an active account adds an amount, called its {@link #push}, to the arc's target.
 * The target activates once at least one such arc leads to it and the pushes sum to its {@link
 * #threshold}. A model with {@link #liveArcs} treats the pushes as probabilities instead.
 */
public interface DiffusionModel {
  /**
   * Returns the name by which a layer's {@code model} setting selects this model, in any letter
   * case.
   */
  String name();

  /**
   * Returns whether the model is generalized deterministic submodular (Kuhnle et al.). That means
   * that once all random draws are fixed, a seed never adds more reach because other seeds are
   * present. A result has a guarantee only if this is true for every layer.
   */
  boolean hasGds();

  /**
   * Returns how to draw in advance the arcs that will carry a cascade (the live arcs), which lets
   * influence be traced backward. With {@code NONE}, cascades can only be simulated forward.
   */
  default LiveArcs liveArcs() {
    return LiveArcs.NONE;
  }

  /**
   * Returns false if {@link #threshold} ignores its random number, so that all cascades are the
   * same.
   */
  default boolean isRandom() {
    return true;
  }

  /**
   * Returns the amount that an arc from an active account adds toward its target's {@link
   * #threshold}. It must be finite and at least 0.
   *
   * @param strength from 0 to 1, as the layer's {@code weights} rule gives it
   */
  default double push(double strength) {
    return strength;
  }

  /**
   * Returns how much influence an account must receive to activate. Each arc from an active account
   * contributes its {@link #push}.
   *
   * @param draw a uniform random number in (0, 1], drawn anew for each account and cascade
   * @param fixed the account's own {@code threshold} attribute, or else that of its layer
   * @param arcsIn how many accounts have an arc to this account
   */
  default double threshold(double draw, double fixed, int arcsIn) {
    return draw;
  }
}
