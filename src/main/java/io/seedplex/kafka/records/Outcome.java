package io.seedplex.kafka.records;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A campaign's latest result beside the adoptions of its item, as {@code GET
 * /seeds/{campaign}/outcome} gives it.
 *
 * @param result the id of that result
 * @param since the time from which adoptions count
 * @param erasedSeeds how many of the result's seeds have been erased, and so are not listed
 */
public record Outcome(
    String campaign,
    String item,
    String result,
    Instant since,
    Instant createdAt,
    Predicted predicted,
    Observed observed,
    List<Seed> seeds,
    int erasedSeeds,
    List<String> warnings) {

  /** What the campaign's result predicted. */
  public record Predicted(Result.Reach reach, List<LayerStrengths> layers) {}

  /**
   * Where a layer's strengths came from.
   *
   * @param strengths null in a result of release 1.0.0, which did not say
   */
  public record LayerStrengths(
      String layer,
      Result.@Nullable Strengths strengths,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String fit) {}

  /**
   * The adoptions that really happened. All but {@code unmatched} count only people whom the
   * campaign's {@code audience} matches.
   *
   * @param adoptions all adoptions of the item, whatever led to them
   * @param seeds the seeds among the adopters
   * @param followed the adoptions by others that came after a seed's along a chain of arcs. One
   *     with several earlier adopters is split among them, so this may be a fraction.
   * @param reach {@code seeds} plus {@code followed}, which is the figure to compare with the
   *     predicted reach
   * @param unmatched the item's adoptions, at any time, by ids that belong to nobody in the graph
   */
  public record Observed(int adoptions, int seeds, double followed, double reach, int unmatched) {}

  /**
   * One seed of the result.
   *
   * @param gain the reach that the result expected this seed to add, which includes the seed
   * @param followed this seed's share of the adoptions that followed any seed
   */
  public record Seed(
      int rank, List<AccountId> accounts, double gain, boolean adopted, double followed) {}
}
