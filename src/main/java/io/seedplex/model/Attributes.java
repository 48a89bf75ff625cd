package io.seedplex.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The attributes of an id: its threshold, its cost and its tags. A null number is not set. */
public record Attributes(@Nullable Double threshold, @Nullable Double cost, List<String> tags) {
  public Attributes {
    threshold = threshold == null ? null : Limits.amount("threshold", threshold);
    cost = cost == null ? null : Limits.amount("cost", cost);
    tags = tags.stream().map(Attributes::tag).distinct().sorted().toList();
  }

  private static String tag(String tag) {
    if (tag.contains("|")) {
      throw new InputException(
          "a tag cannot hold '|', which separates tags in files: " + InputException.quote(tag));
    }
    return Limits.name("a tag", tag);
  }
}
