package io.seedplex.stream.coordinator.attempt;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.EdgeTable;
import io.seedplex.model.Command;
import io.seedplex.stream.coordinator.graph.AdoptionStore;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A summary of who has adopted the items that a command selects, by which a schedule tells whether
 * that has changed. The names of its fields are a stored format.
 *
 * @param digest a hash of the adopters' ids
 * @param received how many adoptions of any item had been applied by then
 * @param oldestArrival when the adoption that expires first arrived, in epoch milliseconds; null if
 *     nobody had adopted the items
 */
public record SelectedAdopters(long digest, long received, @Nullable Long oldestArrival) {
  /** Returns null if the command selects no item. */
  static @Nullable SelectedAdopters of(Command command, Adoptions adoptions, long received) {
    if (command.selectedItems().isEmpty()) {
      return null;
    }
    EdgeTable table = adoptions.table();
    HashStream64 digest = Hashing.xxh3_64().hashStream();
    long oldest = Long.MAX_VALUE;
    for (String item : command.selectedItems()) {
      int number = adoptions.numberOf(item);
      int from = number < 0 ? 0 : adoptions.first(number);
      int to = number < 0 ? 0 : adoptions.first(number + 1);
      digest.putInt(to - from);
      for (int adoption = from; adoption < to; adoption++) {
        digest.putString(table.accounts().get(table.source(adoption)));
        oldest = Math.min(oldest, table.time(adoption));
      }
    }
    return new SelectedAdopters(
        digest.getAsLong(), received, oldest == Long.MAX_VALUE ? null : oldest);
  }

  /** Returns true if no adoption has come since, and none of the selected ones has expired. */
  public boolean areCurrent(AdoptionStore adoptions, Instant now) {
    return received == adoptions.received()
        && (oldestArrival == null || !adoptions.hasExpired(oldestArrival, now.toEpochMilli()));
  }
}
