package io.seedplex.files.text;

import java.util.List;

/** The words that databases, data frames and people write in a cell that has no value. */
public final class MissingValues {
  public static final List<String> WORDS =
      List.of(
          "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "\\N", "NaN", "nan", "None", "none",
          "-", "--", "–", "—", "?");

  private MissingValues() {}
}
