package io.seedplex.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The constraints that an earlier command of a campaign has and a later one lacks. A constraint
 * that only has another value is not dropped, since its sender has plainly thought of it. A list of
 * people to include or to leave out is dropped in part if it has lost any entry.
 */
public final class DroppedConstraints {
  private final List<String> dropped = new ArrayList<>();

  private DroppedConstraints(Command earlier, Command later) {
    compareEntries("include", parts(earlier.include()), parts(later.include()));
    compareEntries("exclude", parts(earlier.exclude()), parts(later.exclude()));
    compareEntries("converted", parts(earlier.converted()), parts(later.converted()));
    compareRestriction("candidates", earlier.candidates(), later.candidates());
    compareRestriction("audience", earlier.audience(), later.audience());
    compareValue("maxCost", earlier.maxCost(), later.maxCost());
    compareValue("targetReach", earlier.targetReach(), later.targetReach());
    compareValue("layers", earlier.layers(), later.layers());
    compareValue("hops", earlier.hops(), later.hops());
  }

  /** Describes each one in a few words. No id is named, so erasure need not look at them. */
  public static List<String> between(Command earlier, Command later) {
    return List.copyOf(new DroppedConstraints(earlier, later).dropped);
  }

  private void compareValue(String field, @Nullable Object earlier, @Nullable Object later) {
    if (earlier != null && later == null) {
      dropped.add(field);
    }
  }

  private void compareRestriction(
      String field, @Nullable Selector earlier, @Nullable Selector later) {
    compareValue(field, earlier, later);
    if (earlier != null && later != null) {
      compareEntries(field + ".not", leftOut(earlier), leftOut(later));
    }
  }

  /**
   * Returns the entries of a selector's {@code not}, and of each {@code not} inside its {@code
   * all}.
   */
  private static Set<Selector> leftOut(Selector selector) {
    Set<Selector> entries = new HashSet<>(parts(selector.not()));
    selector.all().forEach(each -> entries.addAll(leftOut(each)));
    return entries;
  }

  private void compareEntries(String field, Set<Selector> before, Set<Selector> after) {
    long lost = before.stream().filter(part -> !after.contains(part)).count();
    if (lost > 0 && after.isEmpty()) {
      dropped.add(field);
    } else if (lost > 0) {
      dropped.add((lost == 1 ? "1 entry of " : lost + " entries of ") + field);
    }
  }

  private static Set<Selector> parts(@Nullable Selector selector) {
    return Stream.ofNullable(selector).flatMap(Selector::parts).collect(Collectors.toSet());
  }
}
