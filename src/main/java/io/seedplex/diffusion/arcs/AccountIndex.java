package io.seedplex.diffusion.arcs;

import java.util.List;

/**
 * Where each person is: the layer and number of each of their accounts, in the order of the layers.
 * A person's places are numbered from {@code first(person)} up to {@code first(person + 1)}.
 */
public final class AccountIndex {
  private final List<int[]> personOf;
  private final int[] firstEntry;
  private final byte[] layers;
  private final int[] accounts;

  /** {@code personOf} has the person of each account, for each layer. */
  public AccountIndex(List<int[]> personOf, int people) {
    this.personOf = List.copyOf(personOf);
    firstEntry = new int[people + 1];
    for (int[] layer : personOf) {
      for (int person : layer) {
        firstEntry[person]++;
      }
    }
    for (int person = 0; person < people; person++) {
      firstEntry[person + 1] += firstEntry[person];
    }
    layers = new byte[firstEntry[people]];
    accounts = new int[firstEntry[people]];
    for (int layer = personOf.size() - 1; layer >= 0; layer--) {
      int[] owners = personOf.get(layer);
      for (int account = owners.length - 1; account >= 0; account--) {
        int place = --firstEntry[owners[account]];
        layers[place] = (byte) layer;
        accounts[place] = account;
      }
    }
  }

  public int people() {
    return firstEntry.length - 1;
  }

  public int layerCount() {
    return personOf.size();
  }

  /** The person of each of a layer's accounts. The array must not be changed. */
  public int[] personOf(int layer) {
    return personOf.get(layer);
  }

  public int firstEntry(int person) {
    return firstEntry[person];
  }

  public int layer(int place) {
    return layers[place] & 0xFF;
  }

  public int account(int place) {
    return accounts[place];
  }

  public boolean hasSeveralAccounts(int person) {
    return firstEntry[person + 1] - firstEntry[person] > 1;
  }

  public boolean isOverlapping(int person) {
    return layer(firstEntry[person]) != layer(firstEntry[person + 1] - 1);
  }

  /** Adds 1 for each layer in which {@code person} has an account. */
  public void countLayers(int person, long[] byLayer) {
    for (int place = firstEntry[person], last = -1; place < firstEntry[person + 1]; place++) {
      if (layer(place) != last) {
        last = layer(place);
        byLayer[last]++;
      }
    }
  }

  /** The arcs out of all of each person's accounts. */
  public int[] followers(List<ArcStatistics> facts) {
    int[] followers = new int[people()];
    for (int layer = 0; layer < layerCount(); layer++) {
      int[] owners = personOf(layer);
      int[] arcs = facts.get(layer).followers();
      for (int account = 0; account < owners.length; account++) {
        followers[owners[account]] += arcs[account];
      }
    }
    return followers;
  }
}
