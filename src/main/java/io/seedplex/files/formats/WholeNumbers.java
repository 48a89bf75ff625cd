package io.seedplex.files.formats;

import io.seedplex.model.InputException;
import java.util.regex.Pattern;

/** The parser of counts and node numbers, for the formats that number their nodes from 1. */
final class WholeNumbers {
  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");

  private WholeNumbers() {}

  /** Parses up to nine digits. Returns -1 for any other text. */
  static int parse(String text) {
    return DIGITS.matcher(text).matches() ? Integer.parseInt(text) : -1;
  }

  /**
   * Checks that the text is a node number from 1 to {@code max}, and returns it as an id, without
   * leading zeros.
   */
  static String nodeId(String what, String text, int max) {
    int number = parse(text);
    if (number < 1 || number > max) {
      throw new InputException(
          what + " must be a number from 1 to " + max + ", not " + InputException.quote(text));
    }
    return String.valueOf(number);
  }
}
