package io.seedplex.diffusion.walks;

import io.seedplex.diffusion.arcs.AccountIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The expected number of live walks from each person. Everyone reached is the end of a walk, so
 * this bounds a person's reach from above; where cascades are small it is nearly equal to it, and
 * has no sampling error. It holds for layers with live arcs.
 *
 * <p>With P the chances and a the worth of each end, the walks are a + Pa + P²a + … If the next
 * term is at most r · a for everyone, the whole is at most the sum so far over 1 − r.
 */
public final class WalkCounter {
  private static final int MOST_STEPS = 48;

  /** An r at which the tail no longer matters. */
  private static final double SETTLED = 0.01;

  /** Covers the rounding of sums in single precision. */
  private static final double ROUNDING = 1.001;

  private final Layers layers;
  private final AccountIndex accountIndex;
  private final BitSet audience;
  private final List<int[]> sharedPeople;

  /** The latest term, kept only for people with several accounts. */
  private final float[] term;

  /**
   * A {@link LayerWalkCounter} in each layer, over the accounts that {@link #accountIndex} numbers.
   */
  public interface Layers {
    AccountIndex accountIndex();

    List<LayerWalkCounter.Step> step(List<float[]> shared);

    List<float[]> totals();
  }

  private WalkCounter(Layers layers, BitSet audience) {
    this.layers = layers;
    this.audience = audience;
    accountIndex = layers.accountIndex();
    sharedPeople =
        IntStream.range(0, accountIndex.layerCount())
            .mapToObj(
                i ->
                    Arrays.stream(accountIndex.personOf(i))
                        .filter(accountIndex::hasSeveralAccounts)
                        .toArray())
            .toList();
    term = new float[accountIndex.people()];
    for (int person = 0; person < term.length; person++) {
      term[person] = LayerWalkCounter.worth(audience.get(person));
    }
  }

  /** An upper bound on each person's reach, unless the walks multiply without end. */
  public static Optional<float[]> count(Layers layers, BitSet audience, int hops) {
    WalkCounter walks = new WalkCounter(layers, audience);
    double earlier = Double.POSITIVE_INFINITY;
    for (int step = 1; step <= MOST_STEPS; step++) {
      if (step > hops) {
        return Optional.of(walks.totals(1));
      }
      double largest = walks.step();
      if (largest <= SETTLED) {
        return Optional.of(walks.totals(1 / (1 - largest)));
      }
      if (!Double.isFinite(largest)) {
        break;
      }
      if (step % 4 == 0) {
        // Stop as soon as the recent rate of decay shows that the steps will not suffice.
        double atTheEnd = largest * StrictMath.pow(largest / earlier, (MOST_STEPS - step) / 4.0);
        if (hops > MOST_STEPS && !(atTheEnd <= SETTLED)) {
          break;
        }
        earlier = largest;
      }
    }
    return Optional.empty();
  }

  /** The accounts of a layer whose people have another account, in order. */
  public static int[] sharedAccounts(AccountIndex accountIndex, int layer) {
    int[] personOf = accountIndex.personOf(layer);
    return IntStream.range(0, personOf.length)
        .filter(account -> accountIndex.hasSeveralAccounts(personOf[account]))
        .toArray();
  }

  /** The accounts that some people have in a layer. */
  public static BitSet accountsOf(BitSet people, AccountIndex accountIndex, int layer) {
    int[] personOf = accountIndex.personOf(layer);
    BitSet accounts = new BitSet(personOf.length);
    for (int account = 0; account < personOf.length; account++) {
      accounts.set(account, people.get(personOf[account]));
    }
    return accounts;
  }

  /** Moves to the next term, and returns its r. */
  private double step() {
    List<LayerWalkCounter.Step> steps =
        layers.step(sharedPeople.stream().map(this::termsOf).toList());
    Arrays.fill(term, 0);
    double largest = 0;
    for (int layer = 0; layer < steps.size(); layer++) {
      largest = Math.max(largest, steps.get(layer).largest());
      int[] people = sharedPeople.get(layer);
      for (int i = 0; i < people.length; i++) {
        term[people[i]] += steps.get(layer).shared()[i];
        largest =
            Math.max(largest, term[people[i]] / LayerWalkCounter.worth(audience.get(people[i])));
      }
    }
    return largest;
  }

  private float[] termsOf(int[] people) {
    float[] terms = new float[people.length];
    for (int i = 0; i < people.length; i++) {
      terms[i] = term[people[i]];
    }
    return terms;
  }

  private float[] totals(double tail) {
    float scale = (float) (tail * ROUNDING);
    float[] totals = new float[accountIndex.people()];
    for (int person = 0; person < totals.length; person++) {
      totals[person] = scale * LayerWalkCounter.worth(audience.get(person));
    }
    List<float[]> parts = layers.totals();
    for (int layer = 0; layer < parts.size(); layer++) {
      int[] personOf = accountIndex.personOf(layer);
      for (int account = 0; account < personOf.length; account++) {
        totals[personOf[account]] += scale * parts.get(layer)[account];
      }
    }
    return totals;
  }
}
