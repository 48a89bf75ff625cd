package io.seedplex.files.formats;

import static io.seedplex.model.InputException.quote;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.MissingValues;
import io.seedplex.graph.SortedIds;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A check for ids in a layer that are probably mistakes. Ids are exact text, so a typing slip
 * ("Ann" and "ann") or a spreadsheet's formatting ("1.23457E+18") splits one account into two, and
 * a word for a missing value ("NA") merges many into one. The check only warns the user, and
 * changes no id.
 */
final class SimilarIdCheck {
  /**
   * Only this many ids of a layer are compared. Typing mistakes occur in files that were typed by
   * hand, and those are small.
   */
  private static final int MAX_IDS_CHECKED = 20_000;

  private static final Pattern FORMATTED_NUMBER =
      Pattern.compile(
          "\\d++\\.0++|\\d(?:[.,]\\d++)?[eE]\\+\\d++|[1-9]\\d{0,2}(?:[,.\\h]\\d{3}){1,6}");
  private static final Pattern SPACES_AND_FINAL_DOT = Pattern.compile("[\\h\\p{Cf}]|\\.$");

  private SimilarIdCheck() {}

  static void check(SortedIds ids, FileLog log) {
    MissingValues.WORDS.stream()
        .filter(word -> ids.indexOf(word) >= 0)
        .findFirst()
        .ifPresent(word -> note(word, "look like missing values, but are read as accounts", log));
    Map<String, String> byNormalized = new HashMap<>();
    for (int index = 0; index < Math.min(ids.size(), MAX_IDS_CHECKED); index++) {
      String id = ids.get(index);
      if (isLowerCaseOrDigits(id)) {
        continue;
      }
      if (FORMATTED_NUMBER.matcher(id).matches()) {
        note(id, "look like formatted numbers, but are read as text", log);
        return;
      }
      String nfkc = Normalizer.normalize(id, Normalizer.Form.NFKC);
      String normalized =
          SPACES_AND_FINAL_DOT.matcher(nfkc).replaceAll("").toLowerCase(Locale.ROOT);
      boolean isAccount = isLowerCaseOrDigits(normalized) && ids.indexOf(normalized) >= 0;
      String similar = isAccount ? normalized : byNormalized.put(normalized, id);
      if (similar != null) {
        note(id, "and " + quote(similar) + " look alike, but are different accounts", log);
        return;
      }
    }
  }

  private static void note(String id, String remark, FileLog log) {
    log.note("ids such as " + quote(id) + " " + remark);
  }

  private static boolean isLowerCaseOrDigits(String id) {
    return id.chars().allMatch(c -> (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z'));
  }
}
