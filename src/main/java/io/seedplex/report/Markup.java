package io.seedplex.report;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A small template function for HTML and SVG. It escapes every value, so a user's text cannot
 * become markup.
 */
final class Markup {
  private static final Pattern NOT_IN_XML = Pattern.compile("[\\p{Cc}\\uFFFE\\uFFFF]");

  private Markup() {}

  /**
   * Replaces each {@code {}} in the template with the next value. Text is escaped, and a double is
   * rounded to one decimal.
   */
  static String fill(String template, Object... values) {
    String[] parts = template.split("\\{}", -1);
    StringBuilder filled = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      filled.append(
          values[i] instanceof Double number ? tenths(number) : escape(values[i].toString()));
      filled.append(parts[i + 1]);
    }
    return filled.toString();
  }

  private static String tenths(double number) {
    return String.format(Locale.ROOT, "%.1f", number).replace(".0", "");
  }

  private static String escape(String text) {
    return NOT_IN_XML
        .matcher(text)
        .replaceAll("?")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
