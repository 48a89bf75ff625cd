package io.seedplex.stream;

import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * A reference model of what events mean, written with plain maps. It generates random events, and
 * applies each to itself.
 */
final class PlainGraph {
  private static final List<String> LAYERS = List.of("x", "y", "z");
  private static final List<String> TAGS = List.of("de", "fr", "vip");

  final Map<String, Map<List<String>, Double>> edges = new HashMap<>();
  final Set<Set<AccountId>> links = new HashSet<>();
  final Map<AccountId, Attributes> attributes = new HashMap<>();
  private final Set<AccountId> erased = new HashSet<>();
  private final Random random;

  PlainGraph(long seed) {
    random = new Random(seed);
  }

  /** Returns the next random event, which names its own type. */
  String next() {
    int kind = random.nextInt(100);
    AccountId account = account();
    if (kind < 55) {
      return edge(account, account().id());
    }
    if (kind < 75) {
      return overlap(account, account());
    }
    if (kind < 93) {
      return attributes(account);
    }
    if (kind < 99) {
      return erasure(account, kind < 95);
    }
    edges.remove(account.layer());
    return "{'type':'layer','op':'remove','layer':'%s'}".formatted(account.layer());
  }

  private String edge(AccountId source, String target) {
    String op = pick(List.of("set", "add", "add", "remove"));
    double weight = random.nextInt(5) / 2.0;
    if (!source.id().equals(target)
        && !erased.contains(source)
        && !erased.contains(new AccountId(source.layer(), target))) {
      edges
          .computeIfAbsent(source.layer(), layer -> new HashMap<>())
          .compute(
              List.of(source.id(), target),
              (pair, old) ->
                  op.equals("remove")
                      ? null
                      : weight + (op.equals("add") && old != null ? old : 0));
    }
    return "{'type':'edge','op':'%s','layer':'%s','source':'%s','target':'%s','weight':%s}"
        .formatted(op, source.layer(), source.id(), target, weight);
  }

  private String overlap(AccountId a, AccountId b) {
    String op = pick(List.of("link", "link", "unlink", "move"));
    if (!erased.contains(a) && !erased.contains(b)) {
      links.removeIf(
          link -> link.contains(b) && (op.equals("move") || (link.contains(a) && !a.equals(b))));
      if (!op.equals("unlink") && !a.equals(b)) {
        links.add(Set.of(a, b));
      }
    }
    return "{'type':'overlap','op':'%s','a':{%s},'b':{%s}}".formatted(op, fields(a), fields(b));
  }

  private String attributes(AccountId account) {
    boolean patch = random.nextBoolean();
    Attributes none = new Attributes(null, null, List.of());
    Attributes old = patch ? attributes.getOrDefault(account, none) : none;
    StringBuilder event =
        new StringBuilder(
            "{'type':'account','op':'%s',%s".formatted(patch ? "patch" : "set", fields(account)));
    Double cost = old.cost();
    Set<String> tags = new HashSet<>(old.tags());
    if (random.nextBoolean()) {
      cost = (double) random.nextInt(9);
      event.append(",'cost':").append(cost);
    }
    for (String field : patch ? List.of("tags", "addTags", "removeTags") : List.of("tags")) {
      String tag = pick(TAGS);
      if (random.nextBoolean()) {
        event.append(",'%s':['%s']".formatted(field, tag));
        tags.removeIf(each -> field.equals("tags") || each.equals(tag));
        tags.addAll(field.equals("removeTags") ? List.of() : List.of(tag));
      }
    }
    if (!erased.contains(account)) {
      attributes.put(account, new Attributes(null, cost, List.copyOf(tags)));
      attributes.remove(account, none);
    }
    return event.append('}').toString();
  }

  private String erasure(AccountId account, boolean erase) {
    if (erase) {
      erased.add(account);
      edges
          .getOrDefault(account.layer(), new HashMap<>())
          .keySet()
          .removeIf(pair -> pair.contains(account.id()));
      links.removeIf(link -> link.contains(account));
      attributes.remove(account);
    } else {
      erased.remove(account);
    }
    return "{'type':'account','op':'%s',%s}"
        .formatted(erase ? "erase" : "restore", fields(account));
  }

  private AccountId account() {
    return new AccountId(
        pick(LAYERS), pick(List.of("7", "007", "a", "b", "é", "a-rather-long-id")));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String fields(AccountId account) {
    return "'layer':'%s','id':'%s'".formatted(account.layer(), account.id());
  }
}
