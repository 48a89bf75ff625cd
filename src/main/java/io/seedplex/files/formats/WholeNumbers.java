package io.seedplex.files.formats;

import io.seedplex.model.InputException;
import java.util.regex.Pattern;

/** Counts and node numbers, as formats that number their nodes write them. */
final class WholeNumbers {
  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");

  private WholeNumbers() {}

  /** The number, or -1 if the text is none. */
  static int parse(String text) {
    return DIGITS.matcher(text).matches() ? Integer.parseInt(text) : -1;
  }

  /** The id of the node with this number, from 1 to {@code most}. */
  static String nodeId(String what, String text, int most) {
    int number = parse(text);
    if (number < 1 || number > most) {
      throw new InputException(
          what + " must be a number from 1 to " + most + ", not " + InputException.quote(text));
    }
    return String.valueOf(number);
  }
}
