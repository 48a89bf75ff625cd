package io.seedplex.model;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The report on a fit: what was learned from a log of adoptions, and how well it predicts items
 * that were held out. It names no account. It is both a public document and the stored form of a
 * fit's layer-wide parameters.
 *
 * @param id a hash of what was learned, so the same graph and adoptions give the same id
 * @param unprompted the share of the adoptions that nobody's influence accounts for
 * @param heldOut null if no held-out adoption came after one by somebody whom the adopter follows,
 *     so nothing could be tested
 * @param warnings what is wrong with this log or graph
 * @param caveats what no log can prove
 */
public record FitReport(
    String id,
    Instant createdAt,
    String version,
    Log log,
    double unprompted,
    List<Layer> layers,
    @Nullable HeldOut heldOut,
    List<String> warnings,
    List<String> caveats) {

  /**
   * The adoptions that were learned from. Only a person's first adoption of an item counts.
   *
   * @param unmatched further adoptions, whose ids belong to nobody in the graph
   * @param exposed the adoptions that came after one by somebody with an arc to the adopter
   */
  public record Log(
      int adoptions, int items, int people, int unmatched, int exposed, Instant from, Instant to) {}

  /** What the items that were held out of learning, as a test, say about influence in a layer. */
  public enum Influence implements Keyword {
    /** Followers of an adopter went on to adopt clearly more often than other people. */
    FOUND,
    /**
     * Followers of an adopter adopted about as often as other people, or other layers explain the
     * difference, so all of the layer's strengths are 0.
     */
    NONE,
    /** There are too few adoptions to tell whether the layer carries influence. */
    UNCLEAR
  }

  /**
   * What was learned about one layer.
   *
   * @param model IC or LT, whichever the strengths were learned for
   * @param betterModel the one of the two that predicts held-out adoptions better; null if the
   *     adoptions cannot tell them apart
   * @param lift how many times more often followers of an adopter went on to adopt a held-out item
   *     than equally active people who follow no adopter would have; null if nobody was exposed
   * @param share of all adoptions that came through this layer
   * @param medianDelay from an adoption to one that it caused; null if it caused none
   * @param former the layer's settings before learning, with which the fit is compared
   */
  public record Layer(
      String layer,
      String model,
      @Nullable String betterModel,
      Direction direction,
      Influence influence,
      @Nullable Double lift,
      double share,
      double meanStrength,
      @Nullable TimeSpan medianDelay,
      Evidence evidence,
      Former former,
      Prior prior) {}

  /**
   * How much the log of adoptions says about a layer's arcs.
   *
   * @param tried the arcs whose source adopted an item that their target did not have yet
   * @param followed the arcs whose target then adopted such an item
   * @param along on arcs with no arc back, how often both ends adopted an item in quick succession,
   *     the source first. Only the quickest quarter of such pairs count.
   * @param against the count like {@code along} with the target first, which similar tastes explain
   *     but influence cannot
   */
  public record Evidence(long arcs, long tried, long followed, long along, long against) {}

  /** A layer's model and weights rule before learning. */
  public record Former(String model, Weights weights) {}

  /**
   * The strength of an arc between two accounts of which nothing is known.
   *
   * @param weightFactors what {@code rate} is multiplied by for an edge's weight, keyed by the
   *     exponent of the power of two at or below that weight; 1 where there is no entry
   */
  public record Prior(double rate, Map<Integer, Double> weightFactors) {}

  /**
   * The test on held-out items, by a fit that did not see them. An exposure is a person and an
   * item, where somebody with an arc to that person adopted the item before they did, if they did.
   *
   * @param observed how many of the exposures ended in an adoption
   * @param flatLogLoss the log loss of giving every exposure the observed rate
   */
  public record HeldOut(
      int items,
      long exposures,
      long observed,
      double flatLogLoss,
      Score learned,
      Score former,
      List<SizeGroup> bySize) {}

  /**
   * How well some strengths predict which exposures end in an adoption. An exposure is a person and
   * an item that somebody whom they follow has adopted.
   *
   * @param predicted the number of adoptions that the strengths predict
   * @param auc the chance that an adopter was given a higher chance than somebody who did not adopt
   */
  public record Score(double predicted, double auc, double logLoss, List<ChanceGroup> byChance) {}

  /**
   * The exposures (pairs of a person and an item that somebody whom they follow adopted) whose
   * predicted chance of adoption lies from {@code from} up to {@code to}.
   */
  public record ChanceGroup(
      double from, double to, long exposures, double predicted, long observed) {}

  /**
   * The held-out items with {@code from} to {@code to} adopters. It has the adoptions that were
   * observed among their adopters' followers, and those that the learned strengths and the settings
   * before learning predict.
   */
  public record SizeGroup(
      int from, int to, int items, long observed, double learned, double former) {}
}
