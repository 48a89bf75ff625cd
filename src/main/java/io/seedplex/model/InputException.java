package io.seedplex.model;

/** An error in something that a user sent. The message names the cause and is shown unchanged. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns a user's text for use in a message: in quotes, on one line, and cut if it is long. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.codePoints().limit(80).forEach(c -> quoted.appendCodePoint(isVisible(c) ? c : '?'));
    return quoted.append(text.codePointCount(0, text.length()) > 80 ? "...\"" : "\"").toString();
  }

  private static boolean isVisible(int codePoint) {
    return !Character.isISOControl(codePoint)
        && Character.getType(codePoint) != Character.SURROGATE;
  }
}
