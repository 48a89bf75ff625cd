package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Objects;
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

  /** Returns whether {@code not} is given alone, and so is taken out of everybody. */
  public boolean startsFromEverybody() {
    return not != null
        && Stream.<List<?>>of(accounts, tags, layers, items, campaigns, all)
            .allMatch(List::isEmpty);
  }

  /** Returns this selector and all those inside it. */
  public Stream<Selector> withNested() {
    return Stream.concat(
        Stream.of(this),
        Stream.concat(all.stream(), Stream.ofNullable(not)).flatMap(Selector::withNested));
  }

  private static <T> List<T> copyOf(@Nullable List<T> list) {
    return list == null ? List.of() : List.copyOf(list);
  }
}
