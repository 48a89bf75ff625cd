package io.seedplex.cli;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What may be written to a terminal, and whether there is one. */
final class Terminal {
  /** Control codes, and the marks that turn the direction of text round. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

  private Terminal() {}

  /** A user's text on one line, with what could steer a terminal written as an escape. */
  static String safe(String text) {
    return UNSAFE.matcher(text).replaceAll(m -> "\\\\u%04x".formatted((int) m.group().charAt(0)));
  }

  static void warn(List<String> warnings, PrintWriter err) {
    warnings.forEach(warning -> err.println("warning: " + safe(warning)));
  }

  /** Whether standard error is a terminal that can redraw a line. */
  static boolean isWatched() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      // Where Linux tells, progress shows even while the result goes to a file.
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return isTerminal(System.console());
    }
  }

  /** From JDK 22 on there can be a console without a terminal, and a new method says which. */
  private static boolean isTerminal(@Nullable Console console) {
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }
}
