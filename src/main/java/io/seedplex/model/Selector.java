package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A selection of people. It matches each person who has one of these ids, one of these tags, or an
 * id in one of these layers.
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Selector(List<AccountId> accounts, List<String> tags, List<String> layers) {
  @JsonCreator
  public Selector(
      @Nullable List<AccountId> accounts,
      @Nullable List<String> tags,
      @Nullable List<String> layers) {
    this.accounts = accounts == null ? List.of() : List.copyOf(accounts);
    this.tags = tags == null ? List.of() : List.copyOf(tags);
    this.layers = layers == null ? List.of() : List.copyOf(layers);
  }
}
