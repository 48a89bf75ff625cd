package io.seedplex.files.text;

import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What was guessed, dropped and refused in one file. For one thread. */
public final class FileLog {
  /** So many bad rows are named; a file that is not skipping them is refused at once after that. */
  private static final int NAMED_ROWS = 3;

  private final String file;
  private final boolean skipBadRows;
  private final Set<ReadNote> notes = new LinkedHashSet<>();
  private final Map<ReadNote, Long> counts = new LinkedHashMap<>();
  private final List<String> named = new ArrayList<>();
  private long badRows;

  public FileLog(String file, boolean skipBadRows) {
    this.file = file;
    this.skipBadRows = skipBadRows;
  }

  public void note(String text) {
    notes.add(new ReadNote(text, null));
  }

  public void guess(String text, String flag) {
    notes.add(new ReadNote(text, flag));
  }

  /** Adds to a tally, which reads as "{@code what}: 12" unless it stays at 0. */
  public void count(String what, long more) {
    count(new ReadNote(what, null), more);
  }

  public void count(ReadNote what, long more) {
    if (more > 0) {
      counts.merge(what, more, Long::sum);
    }
  }

  /** Runs the reading of one row, and takes an {@link InputException} to mean that it is bad. */
  public void readRow(long line, Runnable reading) {
    try {
      reading.run();
    } catch (Refusal wholeFile) {
      throw wholeFile;
    } catch (InputException e) {
      if (++badRows <= NAMED_ROWS) {
        named.add("line " + line + ": " + e.getMessage());
      } else if (!skipBadRows) {
        throw badRowsRefusal();
      }
    }
  }

  /** A fault that no skipping of rows gets past. */
  public InputException refusal(long line, String cause) {
    return new Refusal(file + ", line " + line + ": " + cause);
  }

  public InputException refusal(String cause) {
    return new Refusal(file + ": " + cause);
  }

  /** {@code e} with the name of this file in front, unless it is there already. */
  InputException withFileName(InputException e) {
    return e instanceof Refusal ? e : refusal(String.valueOf(e.getMessage()));
  }

  /** Refuses the file if it has had bad rows, unless they are to be skipped. */
  public void refuseIfBadRows() {
    if (badRows > 0 && !skipBadRows) {
      throw badRowsRefusal();
    }
  }

  public List<ReadNote> notes() {
    List<ReadNote> all = new ArrayList<>(notes);
    counts.forEach(
        (what, n) -> all.add(new ReadNote(what.text() + ": " + formatCount(n), what.flag())));
    if (badRows > 0) {
      all.add(
          new ReadNote(
              "bad rows skipped: " + formatCount(badRows) + " (" + namedRows() + ")", null));
    }
    return all;
  }

  /** A count with its thousands marked. */
  public static String formatCount(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private InputException badRowsRefusal() {
    return new Refusal(file + ", " + namedRows() + "; --skip-bad-rows leaves out such rows");
  }

  private String namedRows() {
    return String.join("; ", named) + (badRows > NAMED_ROWS ? "; and more" : "");
  }

  private static final class Refusal extends InputException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }
}
