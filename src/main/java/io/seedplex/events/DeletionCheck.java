package io.seedplex.events;

import io.seedplex.model.InputException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The check of one event for a field of the producer's own that says "deleted", such as Debezium's
 * {@code __deleted}. Unknown fields are otherwise ignored, so the event would store the very thing
 * that its producer has deleted.
 */
final class DeletionCheck {
  /**
   * Fields that mark a deletion by being true. Like those below, they are in lower case, without
   * "_" and "-".
   */
  private static final Set<String> FLAGS =
      Set.of("deleted", "isdeleted", "delete", "removed", "isremoved", "tombstone");

  /** Fields that mark a deletion by having its time. */
  private static final Set<String> TIMES = Set.of("deletedat", "removedat");

  /** Fields that name what happened, which may be a deletion. */
  private static final Set<String> ACTIONS =
      Set.of("op", "optype", "operation", "action", "event", "eventtype", "changetype");

  private static final Set<String> TRUE = Set.of("true", "t", "1", "yes", "y");
  private static final Pattern DELETION =
      Pattern.compile("d|(.*[._-])?(delete|remove)d?|unfollow(ed)?|unfriend(ed)?|unlink(ed)?");

  private @Nullable String flag;
  private @Nullable String action;

  /**
   * Looks at a field that Seedplex does not read. {@code value} is its text, and not JSON's null.
   */
  void ignoredField(String name, String value) {
    String key = name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    String text = value.toLowerCase(Locale.ROOT);
    if ((FLAGS.contains(key) && TRUE.contains(text))
        || (TIMES.contains(key) && !text.isEmpty() && !text.equals("0"))) {
      flag = name;
    } else if (ACTIONS.contains(key) && DELETION.matcher(text).matches()) {
      action = name;
    }
  }

  /** Looks at the fields of an event that have not been read. */
  static DeletionCheck of(JsonFields fields) {
    DeletionCheck check = new DeletionCheck();
    fields.forEachUnread(
        (name, value) -> {
          if (value.isValueNode() && !value.isNull()) {
            check.ignoredField(name, value.asText());
          }
        });
    return check;
  }

  /**
   * Refuses an event that stores something, if an ignored field says that it is deleted. A field
   * such as {@code action} may describe a mere interaction, so the event's own {@code op} overrules
   * it.
   */
  void refuseIfDeleted(boolean hasOp, String advice) {
    String field = flag != null || hasOp ? flag : action;
    if (field != null) {
      throw new InputException(
          "the field %s says that this is a deletion, but Seedplex does not read that field, and would store the event; %s"
              .formatted(InputException.quote(field), advice));
    }
  }
}
