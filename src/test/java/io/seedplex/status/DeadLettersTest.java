package io.seedplex.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.seedplex.kafka.records.DeadLetter;
import io.seedplex.status.DeadLetters.Group;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class DeadLettersTest {
  private final DeadLetters letters = new DeadLetters();

  @Test
  void oneBadArrayHidesNoOtherReason() {
    add(1, "an edge needs the field target");
    for (int i = 0; i < 5000; i++) {
      add(2, "weight must be a finite number of at least 0, not -" + i + ".5");
      add(2, "time must be in ISO 8601, not \"day " + i + "\"");
    }

    assertThat(letters.groups())
        .extracting(Group::reason, Group::count, group -> group.letters().size())
        .containsExactly(
            tuple("time must be in ISO 8601, not …", 5000L, 20),
            tuple("weight must be a finite number of at least 0, not …", 5000L, 20),
            tuple("an edge needs the field target", 1L, 1));
    assertThat(letters.groups().get(0).letters().get(0).reason()).endsWith("\"day 4999\"");
    assertThat(letters.latest()).hasSize(100);
  }

  @Test
  void theReasonThatOccurredLongestAgoMakesRoom() {
    add(0, "often");
    for (int i = 1; i <= DeadLetters.MAX_GROUPS; i++) {
      add(i, "reason" + i);
      add(i, "often");
    }

    assertThat(letters.groups())
        .extracting(Group::reason)
        .hasSize(200)
        .contains("often")
        .doesNotContain("reason1");
  }

  @Test
  void aReasonIsForgottenOnceItsNewestLetterIsOld() {
    add(1, "mended");
    add(1, "lasting");
    add(9, "lasting");

    letters.forgetGroupsBefore(Instant.ofEpochSecond(5));

    assertThat(letters.groups())
        .extracting(Group::reason, Group::count, Group::since)
        .containsExactly(tuple("lasting", 2L, Instant.ofEpochSecond(1)));
  }

  private void add(int second, String reason) {
    letters.add(new DeadLetter(Instant.ofEpochSecond(second), "edges", 0, 0, reason, null, null));
  }
}
