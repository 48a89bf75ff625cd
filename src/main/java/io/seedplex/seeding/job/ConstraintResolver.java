package io.seedplex.seeding.job;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.graph.People;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.model.Selector;
import io.seedplex.seeding.constraints.Constraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The translation of a command's selectors and limits into {@link Constraints}. It refuses a
 * command that contradicts itself, and warns of selectors that match nobody.
 */
public final class ConstraintResolver {
  /** Allows for rounding, so that three costs of 0.1 fit a limit of 0.3. */
  private static final double ROUNDING = 1 + 1e-12;

  private final JobGraph graph;
  private final Command command;
  private final People people;
  private final Consumer<String> warn;

  public ConstraintResolver(JobGraph graph, Consumer<String> warn) {
    this.graph = graph;
    this.warn = warn;
    command = graph.command();
    people = graph.people();
  }

  /** Returns the constraints for choosing seeds. */
  public Constraints toSolve() {
    int[] included = included();
    int seedCount = requireNonNullElse(command.seedCount(), Limits.SEEDS);
    if (included.length > seedCount) {
      throw new InputException(
          "include matches %d people, but seedCount is %d".formatted(included.length, seedCount));
    }
    BitSet eligible = eligible(included);
    Double maxCost = command.maxCost();
    double[] costs = maxCost == null ? new double[0] : people.costs();
    double budget = maxCost == null ? 0 : budgetAfter(included, costs, maxCost);
    for (int person = 0; person < costs.length; person++) {
      if (costs[person] > budget) {
        eligible.clear(person);
      }
    }
    int picks = Math.min(seedCount - included.length, eligible.cardinality());
    return new Constraints(
        included, eligible, audience(), picks, command.seedCount() != null, costs, budget, hops());
  }

  /**
   * Returns the constraints for evaluating given seeds. They allow as many picks as there are
   * seeds, so that the result can compare the seeds with that many most followed people.
   */
  public Constraints toEvaluate(int seeds) {
    return new Constraints(
        new int[0], eligible(new int[0]), audience(), seeds, true, new double[0], 0, hops());
  }

  /**
   * Returns the people whom the command's {@code include} makes seeds: first those named by id, in
   * their order, and then the others.
   */
  public int[] included() {
    Selector include = command.include();
    if (include == null) {
      return new int[0];
    }
    for (AccountId account : include.accounts()) {
      if (people.find(account) == People.NOBODY) {
        throw new InputException(
            "include names " + account + ", who has no edge in the layers that take part");
      }
    }
    IntStream named = include.accounts().stream().mapToInt(people::find);
    int[] included =
        IntStream.concat(named, match("include", include).stream()).distinct().toArray();
    if (included.length > Limits.SEEDS) {
      throw new InputException(
          "include matches %d people, and the limit is %d seeds"
              .formatted(included.length, Limits.SEEDS));
    }
    return included;
  }

  private BitSet eligible(int[] included) {
    Selector candidates = command.candidates();
    Selector exclude = command.exclude();
    BitSet eligible = candidates == null ? everyone() : match("candidates", candidates);
    BitSet excluded = exclude == null ? new BitSet() : match("exclude", exclude);
    for (int person : included) {
      if (excluded.get(person)) {
        throw new InputException(graph.nameOf(person) + " is both included and excluded");
      }
      eligible.clear(person);
    }
    eligible.andNot(excluded);
    return eligible;
  }

  private static double budgetAfter(int[] included, double[] costs, double maxCost) {
    double spent = Arrays.stream(included).mapToDouble(person -> costs[person]).sum();
    double limit = Math.min(maxCost * ROUNDING, Double.MAX_VALUE);
    if (spent > limit) {
      throw new InputException(
          "the included people cost %s, but maxCost is %s".formatted(spent, maxCost));
    }
    return limit - spent;
  }

  private BitSet audience() {
    Selector selector = command.audience();
    List<String> unmatched = new ArrayList<>();
    BitSet audience = selector == null ? everyone() : match(selector, unmatched);
    if (audience.isEmpty()) {
      throw new InputException(
          "audience matches nobody in the layers that take part"
              + (unmatched.isEmpty() ? "" : "; it names " + firstFew(unmatched)));
    }
    warnOf("audience", unmatched);
    return audience;
  }

  /** Returns the hop limit. One that is at least the number of people can never take effect. */
  private int hops() {
    Integer hops = command.hops();
    return hops == null || hops >= people.count() ? Cascade.NO_HOP_LIMIT : hops;
  }

  private BitSet everyone() {
    BitSet everyone = new BitSet(people.count());
    everyone.set(0, people.count());
    return everyone;
  }

  private BitSet match(String field, Selector selector) {
    List<String> unmatched = new ArrayList<>();
    BitSet matched = match(selector, unmatched);
    warnOf(field, unmatched);
    return matched;
  }

  /**
   * Returns the people whom a selector matches, and adds a description of each part of it that
   * matches nobody to {@code unmatched}.
   */
  private BitSet match(Selector selector, List<String> unmatched) {
    BitSet matched = new BitSet();
    for (AccountId account : selector.accounts()) {
      int person = people.find(account);
      if (person == People.NOBODY) {
        unmatched.add(account.toString());
      } else {
        matched.set(person);
      }
    }
    BiConsumer<String, BitSet> addGroup =
        (description, members) -> {
          matched.or(members);
          if (members.isEmpty()) {
            unmatched.add(description);
          }
        };
    for (String tag : new LinkedHashSet<>(selector.tags())) {
      addGroup.accept("the tag " + InputException.quote(tag), people.tagged(tag));
    }
    for (String layer : new LinkedHashSet<>(selector.layers())) {
      addGroup.accept("the layer " + InputException.quote(layer), people.inLayer(layer));
    }
    return matched;
  }

  private void warnOf(String field, List<String> unmatched) {
    if (!unmatched.isEmpty()) {
      warn.accept("in " + field + ", nobody matches " + firstFew(unmatched));
    }
  }

  private static String firstFew(List<String> names) {
    String more = names.size() > 3 ? " and " + (names.size() - 3) + " more" : "";
    return String.join(", ", names.subList(0, Math.min(3, names.size()))) + more;
  }
}
