package io.seedplex.backtest;

import com.fasterxml.jackson.annotation.JsonValue;
import io.seedplex.model.AccountId;
import io.seedplex.model.FitReport;
import io.seedplex.model.Keyword;
import io.seedplex.model.Result;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a backtest. {@code backtest --json} prints it, so the field names must not change.
 *
 * @param split the time at which the data was cut; the seeds were chosen from earlier data alone
 * @param before how many adoptions or interactions, as {@code scoredOn} says, lie before the split
 * @param after how many lie at or after it
 * @param layers the layers as they were at the split, with the chosen seeds' predicted reach
 * @param lists the chosen seeds, the most followed and the most active, in that order
 * @param fit what was learned from the adoptions before the split; null if nothing was
 */
public record BacktestReport(
    Instant split,
    Rows scoredOn,
    long before,
    long after,
    List<Result.LayerReach> layers,
    List<SeedList> lists,
    List<Lead> leads,
    @Nullable FitReport fit,
    List<String> warnings) {

  /**
   * The kind of data that a backtest cuts in two by time. Seeds are chosen on the earlier part, and
   * scored on the later part.
   */
  public enum Rows implements Keyword {
    ADOPTIONS,
    /** The rows of the graph files, each of which is taken for one interaction. */
    INTERACTIONS
  }

  /** How a list of seeds was made. */
  public enum Choice {
    CHOSEN("chosen"),
    MOST_FOLLOWED("mostFollowed"),
    MOST_ACTIVE("mostActive");

    private final String word;

    Choice(String word) {
      this.word = word;
    }

    @JsonValue
    String word() {
      return word;
    }
  }

  /**
   * A way to score a list of seeds, by what they did or led others to do after the time at which
   * they were chosen.
   */
  public enum Measure {
    /** How many times a seed adopted an item, such as by posting a link. */
    POSTS("posts"),
    /**
     * The adoptions by other people that can be traced back along arcs to a seed's adoption of the
     * same item. One that also traces back to others counts only in part.
     */
    FOLLOWED("followed"),
    FOLLOWED_PER_POST("followedPerPost"),
    /** The people who interacted with a seed, in the direction of influence. */
    DIRECT("direct"),
    /** The people at the end of a chain of interactions from a seed, each later than the last. */
    THROUGH_CHAINS("throughChains");

    private final String word;

    Measure(String word) {
      this.word = word;
    }

    @JsonValue
    String word() {
      return word;
    }
  }

  /**
   * One list of seeds with its scores.
   *
   * @param predictedReach the reach, including the seeds, on the graph as it was when they were
   *     chosen
   * @param scores lacks {@link Measure#FOLLOWED_PER_POST} if the seeds adopted nothing
   */
  public record SeedList(
      Choice choice, List<Seed> seeds, double predictedReach, Map<Measure, Double> scores) {}

  /** A person in a list, with all of their ids. */
  public record Seed(List<AccountId> accounts) {}

  /** Whether the chosen seeds beat another list. */
  public enum Verdict implements Keyword {
    WON,
    LOST,
    /**
     * The difference between the two scores is within its margin of error, or rests on too few
     * people to have a margin.
     */
    UNCLEAR,
    /** Both lists have the same people. */
    SAME
  }

  /**
   * By how much the chosen seeds beat another list.
   *
   * @param lead negative if they were behind; null if either list lacks a score under this measure
   * @param margin half the width of the lead's 95% interval; null if too few adoptions or people
   *     lie behind the scores
   */
  public record Lead(
      Choice over,
      Measure measure,
      @Nullable Double lead,
      @Nullable Double margin,
      Verdict verdict) {}
}
