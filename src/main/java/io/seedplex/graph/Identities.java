package io.seedplex.graph;

import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The links between ids, and their attributes. Immutable.
 *
 * <p>Both are tables of edges, so they are stored, merged, sent and fingerprinted by the code that
 * does so for layers, in as little memory. An id's key there is its layer, a zero byte and the id.
 * A link is an edge each way between two keys. An attribute is an edge from its name to a key, with
 * its number as the weight. {@link IdentityWriter} writes both.
 */
public record Identities(EdgeTable links, EdgeTable attributes) {
  public static final Identities NONE = new Identities(EdgeTable.EMPTY, EdgeTable.EMPTY);

  // Attribute names start with a character that no layer's name can, and so sort before all keys.
  static final String COST = "\1cost";
  static final String TAG = "\1tag:";
  static final String THRESHOLD = "\1threshold";

  /** What the keys of a layer's ids start with. */
  public static String keyPrefix(String layer) {
    return layer + '\0';
  }

  static String key(AccountId account) {
    return keyPrefix(account.layer()) + account.id();
  }

  static AccountId account(String key) {
    int zero = key.indexOf('\0');
    return new AccountId(key.substring(0, zero), key.substring(zero + 1));
  }

  /** The ids that are linked directly to {@code account}. */
  public List<AccountId> linkedTo(AccountId account) {
    int key = links.accounts().indexOf(key(account));
    if (key < 0) {
      return List.of();
    }
    return IntStream.range(links.firstInto(key), links.firstInto(key + 1))
        .mapToObj(edge -> account(links.accounts().get(links.source(edge))))
        .toList();
  }

  /** Gives each link once. */
  public void forEachLink(BiConsumer<AccountId, AccountId> action) {
    SortedIds keys = links.accounts();
    for (int key = 0; key < keys.size(); key++) {
      for (int edge = links.firstInto(key); edge < links.firstInto(key + 1); edge++) {
        if (links.source(edge) < key) {
          action.accept(account(keys.get(links.source(edge))), account(keys.get(key)));
        }
      }
    }
  }

  /** Gives each id that has attributes, in the order of layer and id. */
  public void forEachAttributes(BiConsumer<AccountId, Attributes> action) {
    SortedIds keys = attributes.accounts();
    for (int key = firstKey(keys); key < keys.size(); key++) {
      Double threshold = null;
      Double cost = null;
      List<String> tags = new ArrayList<>();
      for (int edge = attributes.firstInto(key); edge < attributes.firstInto(key + 1); edge++) {
        String name = keys.get(attributes.source(edge));
        switch (name) {
          case COST -> cost = attributes.weight(edge);
          case THRESHOLD -> threshold = attributes.weight(edge);
          default -> tags.add(name.substring(TAG.length()));
        }
      }
      action.accept(account(keys.get(key)), new Attributes(threshold, cost, tags));
    }
  }

  /** The number of the first id of a table that is a key, not the name of an attribute. */
  static int firstKey(SortedIds ids) {
    return ids.firstFrom(new byte[] {2});
  }
}
