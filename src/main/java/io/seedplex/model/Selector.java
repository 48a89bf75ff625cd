package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A description of some people in a command. It matches each person whom any of its lists matches,
 * less those whom {@code not} matches.
 *
 * @param layers match the people with an id in one of them
 * @param items match the people who adopted one of them
 * @param campaigns match the seeds of their latest results
 * @param all match the people whom every one of them matches
 * @param not is taken out of everybody if no list is given
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Selector(
    List<AccountId> accounts,
    List<String> tags,
    List<String> layers,
    List<String> items,
    List<String> campaigns,
    List<Selector> all,
    @Nullable Selector not) {
  private static final Selector NOBODY = new Selector(null, null, null, null, null, null, null);

  /** A list that is null was not given. One that is empty was, and matches nobody. */
  @JsonCreator
  public Selector(
      @Nullable List<AccountId> accounts,
      @Nullable List<String> tags,
      @Nullable List<String> layers,
      @Nullable List<String> items,
      @Nullable List<String> campaigns,
      @Nullable List<Selector> all,
      @Nullable Selector not) {
    this.accounts = copyOf(accounts);
    this.tags = copyOf(tags);
    this.layers = copyOf(layers);
    this.items = copyOf(items);
    this.campaigns = copyOf(campaigns);
    this.not = not;
    // Empty lists are not written. Without this, a selector that has lost its last account to an
    // erasure would read back as everybody but those in not.
    List<List<?>> given =
        Stream.<List<?>>of(accounts, tags, layers, items, campaigns, all)
            .filter(Objects::nonNull)
            .toList();
    boolean emptied = not != null && !given.isEmpty() && given.stream().allMatch(List::isEmpty);
    this.all = emptied ? List.of(NOBODY) : copyOf(all);
  }

  public static Selector of(List<AccountId> accounts) {
    return new Selector(accounts, null, null, null, null, null, null);
  }

  public static Selector allOf(List<Selector> selectors) {
    return new Selector(null, null, null, null, null, selectors, null);
  }

  /** Returns whether {@code not} is given alone, and so is taken out of everybody. */
  public boolean startsFromEverybody() {
    return not != null
        && Stream.<List<?>>of(accounts, tags, layers, items, campaigns, all)
            .allMatch(List::isEmpty);
  }

  /**
   * Returns a selector that matches each person whom any of these matches. It has no {@code not}.
   */
  public static Selector anyOf(List<Selector> selectors) {
    List<Selector> parts = selectors.stream().flatMap(Selector::parts).distinct().toList();
    List<Selector> nested = parts.stream().filter(Selector::hasNested).toList();
    List<Selector> plain = parts.stream().filter(part -> !part.hasNested()).toList();
    // No field lists selectors of which any may match, so De Morgan's law has to stand in for one.
    List<Selector> either =
        nested.size() < 2
            ? nested
            : List.of(allOf(nested.stream().map(Selector::negated).toList()).negated());
    return new Selector(
        joined(plain, Selector::accounts),
        joined(plain, Selector::tags),
        joined(plain, Selector::layers),
        joined(plain, Selector::items),
        joined(plain, Selector::campaigns),
        either,
        null);
  }

  /**
   * Splits this selector into the smallest ones that together match the same people. Each is one
   * entry of a list, or else a selector with {@code all} or {@code not} that cannot be split.
   */
  public Stream<Selector> parts() {
    if (not != null) {
      boolean isUnion =
          startsFromEverybody()
              && not.equals(allOf(not.all))
              && !not.all.isEmpty()
              && not.all.stream().allMatch(Selector::startsFromEverybody);
      return isUnion
          ? not.all.stream().flatMap(each -> Objects.requireNonNull(each.not).parts())
          : Stream.of(this);
    }
    return Stream.of(
            accounts.stream().map(each -> of(List.of(each))),
            tags.stream()
                .map(each -> new Selector(null, List.of(each), null, null, null, null, null)),
            layers.stream()
                .map(each -> new Selector(null, null, List.of(each), null, null, null, null)),
            items.stream()
                .map(each -> new Selector(null, null, null, List.of(each), null, null, null)),
            campaigns.stream()
                .map(each -> new Selector(null, null, null, null, List.of(each), null, null)),
            all.size() > 1 ? Stream.of(allOf(all)) : all.stream().flatMap(Selector::parts))
        .flatMap(Function.identity());
  }

  /** Returns this selector and all those inside it. */
  public Stream<Selector> withNested() {
    return Stream.concat(
        Stream.of(this),
        Stream.concat(all.stream(), Stream.ofNullable(not)).flatMap(Selector::withNested));
  }

  private boolean hasNested() {
    return not != null || !all.isEmpty();
  }

  private Selector negated() {
    return new Selector(null, null, null, null, null, null, this);
  }

  private static <T> List<T> joined(List<Selector> selectors, Function<Selector, List<T>> list) {
    return selectors.stream().map(list).flatMap(List::stream).toList();
  }

  private static <T> List<T> copyOf(@Nullable List<T> list) {
    return list == null ? List.of() : List.copyOf(list);
  }
}
