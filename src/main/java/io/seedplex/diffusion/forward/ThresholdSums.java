package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The summed pushes on the accounts of one {@link Cascade}, in the layers without live arcs. */
public final class ThresholdSums {
  private final List<LayerArcs> layers;
  private final AccountIndex accountIndex;
  private final double[][] sums;

  /** For each change, the layer and account, and the sum before it. */
  private final LongArrayList changed = new LongArrayList();

  private final DoubleArrayList before = new DoubleArrayList();
  private final LongArrayList arrivals = new LongArrayList();

  /** The accounts that have been pushed, with their sums. */
  public record State(long[] accounts, double[] sums) {}

  ThresholdSums(List<LayerArcs> layers, AccountIndex accountIndex) {
    this.layers = layers;
    this.accountIndex = accountIndex;
    sums =
        layers.stream()
            .map(layer -> new double[layer.live() == LiveArcs.NONE ? layer.accounts() : 0])
            .toArray(double[][]::new);
  }

  void add(int layer, int account, double push) {
    if (push > 0) {
      changed.add(((long) layer << 32) | account);
      before.add(sums[layer][account]);
      sums[layer][account] += push;
    }
  }

  int arcsInto(int layer, int account) {
    int[] first = layers.get(layer).first();
    return first[account + 1] - first[account];
  }

  boolean suffices(int layer, int account, long key) {
    return sums[layer][account] >= layers.get(layer).threshold(account, key);
  }

  /** The first round by which enough pushes have arrived, given the round of every person. */
  int round(int layer, int account, long key, int[] rounds, int hops, int delay) {
    LayerArcs arcs = layers.get(layer);
    int[] personOf = accountIndex.personOf(layer);
    arrivals.clear();
    for (int arc = arcs.first()[account]; arc < arcs.first()[account + 1]; arc++) {
      int sent = rounds[personOf[arcs.source()[arc]]];
      if (sent < hops) {
        arrivals.add(((long) (sent + delay) << 32) | arc);
      }
    }
    Arrays.sort(arrivals.elements(), 0, arrivals.size());
    double threshold = arcs.threshold(account, key);
    double sum = 0;
    for (int i = 0; i < arrivals.size(); i++) {
      sum += arcs.strength()[(int) arrivals.getLong(i)];
      if (sum >= threshold) {
        return (int) (arrivals.getLong(i) >>> 32);
      }
    }
    return Cascade.NEVER;
  }

  int mark() {
    return changed.size();
  }

  void rollBack(int mark) {
    for (int change = changed.size() - 1; change >= mark; change--) {
      long account = changed.getLong(change);
      sums[(int) (account >>> 32)][(int) account] = before.getDouble(change);
    }
    changed.size(mark);
    before.size(mark);
  }

  State save() {
    long[] accounts =
        IntStream.range(0, changed.size())
            .filter(change -> before.getDouble(change) == 0)
            .mapToLong(changed::getLong)
            .toArray();
    return new State(
        accounts,
        Arrays.stream(accounts).mapToDouble(at -> sums[(int) (at >>> 32)][(int) at]).toArray());
  }

  void restore(State saved) {
    for (int i = 0; i < saved.accounts.length; i++) {
      add((int) (saved.accounts[i] >>> 32), (int) saved.accounts[i], saved.sums[i]);
    }
  }
}
