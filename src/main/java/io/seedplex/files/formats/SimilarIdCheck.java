package io.seedplex.files.formats;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.MissingValues;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.InputException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Ids are exact text, so a slip of the hand or a spreadsheet's formatting splits one account into
 * two, and a word for a missing value makes one of many. This points out the signs of both.
 */
final class SimilarIdCheck {
  /** Ids with such slips are typed, and so are few. A larger layer is looked at in part. */
  private static final int MOST_IDS = 20_000;

  private static final Pattern FORMATTED_NUMBER =
      Pattern.compile(
          "\\d++\\.0++|\\d(?:[.,]\\d++)?[eE]\\+\\d++|[1-9]\\d{0,2}(?:[,.\\h]\\d{3}){1,6}");
  private static final Pattern SLIPS = Pattern.compile("[\\h\\p{Cf}]|\\.$");

  private SimilarIdCheck() {}

  static void check(SortedIds ids, FileLog log) {
    MissingValues.WORDS.stream()
        .filter(word -> ids.indexOf(word) >= 0)
        .findFirst()
        .ifPresent(
            word ->
                log.note(
                    "ids such as "
                        + InputException.quote(word)
                        + " look like missing values, but are read as accounts"));
    Map<String, String> byFold = new HashMap<>();
    for (int index = 0; index < Math.min(ids.size(), MOST_IDS); index++) {
      String id = ids.get(index);
      if (isPlain(id)) {
        continue;
      }
      if (FORMATTED_NUMBER.matcher(id).matches()) {
        log.note(
            "ids such as "
                + InputException.quote(id)
                + " look like formatted numbers, but are read as text");
        return;
      }
      String fold =
          SLIPS
              .matcher(Normalizer.normalize(id, Normalizer.Form.NFKC))
              .replaceAll("")
              .toLowerCase(Locale.ROOT);
      String twin = isPlain(fold) && ids.indexOf(fold) >= 0 ? fold : byFold.put(fold, id);
      if (twin != null) {
        log.note(
            "ids such as "
                + InputException.quote(id)
                + " and "
                + InputException.quote(twin)
                + " look alike, but are different accounts");
        return;
      }
    }
  }

  private static boolean isPlain(String id) {
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if ((c < '0' || c > '9') && (c < 'a' || c > 'z')) {
        return false;
      }
    }
    return true;
  }
}
