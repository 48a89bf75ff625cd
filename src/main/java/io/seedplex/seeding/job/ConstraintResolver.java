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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Turns a command's selectors and limits into a {@link Constraints}, and names their
 * contradictions.
 */
public final class ConstraintResolver {
  /** So that three costs of 0.1 fit a limit of 0.3. */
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

  /** For choosing seeds. */
  public Constraints toSolve() {
    int[] forced = included();
    int seedCount = requireNonNullElse(command.seedCount(), Limits.SEEDS);
    if (forced.length > seedCount) {
      throw new InputException(
          "include matches %d people, but seedCount is %d".formatted(forced.length, seedCount));
    }
    BitSet eligible = eligible(forced);
    Double maxCost = command.maxCost();
    double[] costs = maxCost == null ? new double[0] : people.costs();
    double budget = maxCost == null ? 0 : budgetAfter(forced, costs, maxCost);
    for (int person = 0; person < costs.length; person++) {
      if (costs[person] > budget) {
        eligible.clear(person);
      }
    }
    int room = Math.min(seedCount - forced.length, eligible.cardinality());
    return new Constraints(
        forced, eligible, audience(), room, command.seedCount() != null, costs, budget, hops());
  }

  /** For judging the included people. It has as much room, for others to compare them with. */
  public Constraints toEvaluate(int seeds) {
    return new Constraints(
        new int[0], eligible(new int[0]), audience(), seeds, true, new double[0], 0, hops());
  }

  /** Those named by id in their order, and then the others. */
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
    int[] included =
        IntStream.concat(
                include.accounts().stream().mapToInt(people::find),
                match("include", include).stream())
            .distinct()
            .toArray();
    if (included.length > Limits.SEEDS) {
      throw new InputException(
          "include matches %d people, and the limit is %d seeds"
              .formatted(included.length, Limits.SEEDS));
    }
    return included;
  }

  private BitSet eligible(int[] forced) {
    BitSet eligible =
        command.candidates() == null ? everyone() : match("candidates", command.candidates());
    BitSet excluded =
        command.exclude() == null ? new BitSet() : match("exclude", command.exclude());
    for (int person : forced) {
      if (excluded.get(person)) {
        throw new InputException(graph.nameOf(person) + " is both included and excluded");
      }
      eligible.clear(person);
    }
    eligible.andNot(excluded);
    return eligible;
  }

  private static double budgetAfter(int[] forced, double[] costs, double maxCost) {
    double spent = Arrays.stream(forced).mapToDouble(person -> costs[person]).sum();
    double limit = Math.min(maxCost * ROUNDING, Double.MAX_VALUE);
    if (spent > limit) {
      throw new InputException(
          "the included people cost %s, but maxCost is %s".formatted(spent, maxCost));
    }
    return limit - spent;
  }

  private BitSet audience() {
    Selector selector = command.audience();
    List<String> idle = new ArrayList<>();
    BitSet audience = selector == null ? everyone() : match(selector, idle);
    if (audience.isEmpty()) {
      throw new InputException(
          "audience matches nobody in the layers that take part"
              + (idle.isEmpty() ? "" : "; it names " + some(idle)));
    }
    warnOf("audience", idle);
    return audience;
  }

  /** No cascade has as many rounds as there are people. */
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
    List<String> idle = new ArrayList<>();
    BitSet matched = match(selector, idle);
    warnOf(field, idle);
    return matched;
  }

  /** Adds to {@code idle} each part of the selector that matches nobody. */
  private BitSet match(Selector selector, List<String> idle) {
    BitSet matched = new BitSet();
    for (AccountId account : selector.accounts()) {
      int person = people.find(account);
      if (person == People.NOBODY) {
        idle.add(account.toString());
      } else {
        matched.set(person);
      }
    }
    addGroups("the tag ", selector.tags(), people::tagged, matched, idle);
    addGroups("the layer ", selector.layers(), people::inLayer, matched, idle);
    return matched;
  }

  private void warnOf(String field, List<String> idle) {
    if (!idle.isEmpty()) {
      warn.accept("in " + field + ", nobody matches " + some(idle));
    }
  }

  private static String some(List<String> names) {
    String more = names.size() > 3 ? " and " + (names.size() - 3) + " more" : "";
    return String.join(", ", names.subList(0, Math.min(3, names.size()))) + more;
  }

  private static void addGroups(
      String kind,
      List<String> names,
      Function<String, BitSet> group,
      BitSet matched,
      List<String> idle) {
    for (String name : new LinkedHashSet<>(names)) {
      BitSet members = group.apply(name);
      matched.or(members);
      if (members.isEmpty()) {
        idle.add(kind + InputException.quote(name));
      }
    }
  }
}
