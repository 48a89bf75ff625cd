package io.seedplex.status;

import io.seedplex.kafka.records.DeadLetter;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An in-memory summary of the dead-letter topic: the latest letters, and a count of the letters for
 * each reason. The {@link DeadLetterConsumer}'s thread writes it, and any thread may read it.
 */
public final class DeadLetters {
  static final int MAX_LATEST = 100;
  static final int MAX_GROUPS = 200;
  static final int LETTERS_PER_GROUP = 20;

  /**
   * The parts of a reason that differ from one event to the next, which are quotations and numbers.
   * A limit, and the 0 in "at least 0", are the same for every event and stay.
   */
  private static final Pattern PARTICULARS =
      Pattern.compile(
          "\"[^\"]*+\"|(?<!\\w)'[^']*+'|(?<![\\w.-]|limit of |least |ISO )-?\\d++(\\.\\d++)?+([eE]-?\\d++)?+");

  private final Deque<DeadLetter> latest = new ArrayDeque<>();

  /** The groups by their reason, in the order of their latest letters. */
  private final Map<String, Group> groups = new LinkedHashMap<>();

  /**
   * The letters whose reasons differ only in what they quote.
   *
   * @param reason what their reasons have in common, with "…" in place of the rest
   * @param since the time of the first letter that was counted
   * @param letters the latest of them, the newest first
   */
  public record Group(String reason, long count, Instant since, List<DeadLetter> letters) {
    Group with(DeadLetter letter) {
      List<DeadLetter> newest = new ArrayList<>(List.of(letter));
      newest.addAll(letters.subList(0, Math.min(letters.size(), LETTERS_PER_GROUP - 1)));
      return new Group(reason, count + 1, since, List.copyOf(newest));
    }
  }

  /** Returns the latest letters, the newest first. */
  public synchronized List<DeadLetter> latest() {
    return List.copyOf(latest);
  }

  /** Returns the groups, starting with the one that has the newest letter. */
  public synchronized List<Group> groups() {
    List<Group> newestFirst = new ArrayList<>(groups.values());
    Collections.reverse(newestFirst);
    return newestFirst;
  }

  synchronized void add(DeadLetter letter) {
    latest.addFirst(letter);
    if (latest.size() > MAX_LATEST) {
      latest.removeLast();
    }
    String reason = PARTICULARS.matcher(letter.reason()).replaceAll("…");
    Group old = groups.remove(reason);
    groups.put(
        reason, (old == null ? new Group(reason, 0, letter.time(), List.of()) : old).with(letter));
    if (groups.size() > MAX_GROUPS) {
      groups.remove(groups.keySet().iterator().next());
    }
  }

  /** Forgets the groups whose newest letter is older than {@code time}. */
  synchronized void forgetGroupsBefore(Instant time) {
    groups.values().removeIf(group -> group.letters().get(0).time().isBefore(time));
  }
}
