package io.seedplex.files.table;

import io.seedplex.files.text.ReadOptions;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a column can be for.
 *
 * @param synonyms the other headings that mean it, as {@link #normalize} writes them
 */
public record ColumnRole(String name, Set<String> synonyms) {
  private static final Pattern DRESSING =
      Pattern.compile("[(\\[][^()\\[\\]]*+[)\\]]$|[^\\p{L}\\p{N}]");

  /** {@code spellings} are separated by spaces. */
  public static ColumnRole of(String name, String spellings) {
    return new ColumnRole(name, Set.copyOf(List.of(spellings.split(" "))));
  }

  /** A heading without its case, its punctuation, or a unit in brackets. */
  public static String normalize(String heading) {
    return DRESSING.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** The columns that may have this role: those with its own name, else with another spelling. */
  public List<Integer> columnsIn(List<String> headings) {
    List<String> plain = headings.stream().map(ColumnRole::normalize).toList();
    List<Integer> named = where(plain, normalize(name)::equals);
    return named.isEmpty() ? where(plain, synonyms::contains) : named;
  }

  /** Whether one of these headings means this role, or is the one that the user gave for it. */
  public boolean isIn(List<String> headings, ReadOptions options) {
    String given = options.columns().get(name);
    return !columnsIn(headings).isEmpty()
        || (given != null && !given.matches("\\d+") && !columnsNamed(headings, given).isEmpty());
  }

  static List<Integer> columnsNamed(List<String> headings, String given) {
    return where(headings, given::equalsIgnoreCase);
  }

  private static List<Integer> where(List<String> headings, Predicate<String> test) {
    return IntStream.range(0, headings.size())
        .filter(i -> test.test(headings.get(i)))
        .boxed()
        .toList();
  }
}
