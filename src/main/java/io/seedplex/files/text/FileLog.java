package io.seedplex.files.text;

import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The record of what was guessed, dropped or found bad while one file was read. It also makes the
 * exceptions that refuse the file, with the file's name in front. It is not thread-safe.
 */
public final class FileLog {
  /**
   * Messages list this many bad rows. Unless bad rows are skipped, one more ends the reading at
   * once.
   */
  private static final int MAX_BAD_ROWS_LISTED = 3;

  private final String file;
  private final boolean skipBadRows;
  private final Set<ReadNote> notes = new LinkedHashSet<>();
  private final Map<ReadNote, Long> counts = new LinkedHashMap<>();
  private final List<String> badRowMessages = new ArrayList<>();
  private long badRows;

  public FileLog(String file, boolean skipBadRows) {
    this.file = file;
    this.skipBadRows = skipBadRows;
  }

  /** Records something that the user should know, and that no flag changes. */
  public void note(String text) {
    notes.add(new ReadNote(text, null));
  }

  /** Records a guess, with the flag that overrules it. */
  public void guess(String text, String flag) {
    notes.add(new ReadNote(text, flag));
  }

  /**
   * Adds {@code more} to a counter, which becomes a note such as "loops dropped: 12". A counter
   * that stays at 0 gives no note.
   */
  public void count(String what, long more) {
    count(new ReadNote(what, null), more);
  }

  public void count(ReadNote what, long more) {
    if (more > 0) {
      counts.merge(what, more, Long::sum);
    }
  }

  /**
   * Runs {@code rowReader}, and records a bad row if it throws an {@link InputException}. An
   * exception from {@link #refusal} passes through, since it concerns the whole file.
   */
  public void readRow(long line, Runnable rowReader) {
    try {
      rowReader.run();
    } catch (Refusal wholeFile) {
      throw wholeFile;
    } catch (InputException e) {
      if (++badRows <= MAX_BAD_ROWS_LISTED) {
        badRowMessages.add("line " + line + ": " + e.getMessage());
      } else if (!skipBadRows) {
        throw badRowsRefusal();
      }
    }
  }

  /** An exception that refuses the whole file, even if bad rows are being skipped. */
  public InputException refusal(long line, String cause) {
    return new Refusal(file + ", line " + line + ": " + cause);
  }

  public InputException refusal(String cause) {
    return new Refusal(file + ": " + cause);
  }

  /**
   * Returns {@code e} with this file's name in front of its message, unless it is there already.
   */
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
      String text = "bad rows skipped: " + formatCount(badRows) + " (" + listBadRows() + ")";
      all.add(new ReadNote(text, null));
    }
    return all;
  }

  /** Formats a count with commas between the thousands. */
  public static String formatCount(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private InputException badRowsRefusal() {
    return new Refusal(file + ", " + listBadRows() + "; --skip-bad-rows leaves out such rows");
  }

  private String listBadRows() {
    return String.join("; ", badRowMessages) + (badRows > MAX_BAD_ROWS_LISTED ? "; and more" : "");
  }

  private static final class Refusal extends InputException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }
}
