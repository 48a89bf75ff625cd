package io.seedplex.cli;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Functions for writing to a terminal: escaping a user's text, and finding out whether there is a
 * terminal at all.
 */
final class Terminal {
  /** Matches control codes, line separators, and the marks that reverse the direction of text. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

  private Terminal() {}

  /**
   * Replaces each character that could control a terminal or break the line with a Unicode escape.
   */
  static String escape(String text) {
    return UNSAFE.matcher(text).replaceAll(m -> "\\\\u%04x".formatted((int) m.group().charAt(0)));
  }

  static void warn(List<String> warnings, PrintWriter err) {
    warnings.forEach(warning -> err.println("warning: " + escape(warning)));
  }

  /** Whether standard error is a terminal that can redraw a line. */
  static boolean isInteractive() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      // On Linux, ask about standard error itself. System.console() would say no whenever standard
      // output is redirected to a file.
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return isTerminal(System.console());
    }
  }

  /**
   * From JDK 22 on, a console can exist without a terminal, and {@code Console.isTerminal} tells
   * the two apart. It is called by reflection, since Java 17 lacks it.
   */
  private static boolean isTerminal(@Nullable Console console) {
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }
}
