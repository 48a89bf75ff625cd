package io.seedplex.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.TimeSpan;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdoptionsTest {
  private static final AccountId ANN = new AccountId("chat", "ann");
  private static final Ageing RETENTION = new Ageing(null, new TimeSpan(100));

  private final EdgeChanges log = new EdgeChanges();

  @Test
  void anIdsFirstAdoptionCountsWhicheverArrivesFirst() {
    Adoptions.add(log, ANN, "hat", 50, 1);
    Adoptions.add(log, ANN, "hat", -20, 2);
    Adoptions.add(log, ANN, "hat", 70, 3);
    Adoptions.add(log, new AccountId("crm", "7"), "\1 odd", 5, 4);
    assertThat(rows(table())).containsExactly("7 \1 odd 5", "ann hat -20");
    assertThat(rows(new Adoptions(table()).before(5).table())).containsExactly("ann hat -20");
  }

  @Test
  void retentionRunsFromTheLatestArrivalOfTheAdoptionThatCounts() {
    Adoptions.add(log, ANN, "hat", 5, 0);
    Adoptions.add(log, ANN, "hat", 5, 60);
    assertThat(rows(table().unexpired(RETENTION, 159))).containsExactly("ann hat 5");
    assertThat(rows(table().unexpired(RETENTION, 160))).isEmpty();
    // An adoption that has expired no longer hides a later one, even if it is still stored.
    Adoptions.add(log, ANN, "hat", 9, 200);
    assertThat(rows(table().unexpired(RETENTION, 200))).containsExactly("ann hat 9");
  }

  @Test
  void forgettingAnIdTakesItsAdoptionsAndTheItemsThatOnlyItHad() {
    Adoptions.add(log, ANN, "hat", 1, 0);
    Adoptions.add(log, ANN, "shoe", 1, 0);
    Adoptions.add(log, new AccountId("chat", "bob"), "hat", 2, 0);
    Adoptions.forget(log, ANN);
    assertThat(rows(table())).containsExactly("bob hat 2");
    assertThat(new Adoptions(table()).numberOf("shoe")).isEqualTo(-1);
  }

  private EdgeTable table() {
    return log.applyTo(EdgeTable.EMPTY, RETENTION);
  }

  private static List<String> rows(EdgeTable table) {
    List<String> rows = new ArrayList<>();
    new Adoptions(table)
        .forEach((account, item, time) -> rows.add(account.id() + " " + item + " " + time));
    return rows;
  }
}
