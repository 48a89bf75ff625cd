package io.seedplex.seeding.job;

import io.seedplex.graph.Adoptions;
import io.seedplex.graph.Identities;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.distributed.LayerSource;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The input of a job: a command, and the graph to run it on.
 *
 * @param layers all layers in the order of their names, including those that the command leaves out
 * @param adoptions needed only if a selector of the command names items
 * @param previous the campaign's latest seeds, for {@code stability} and {@code changes}
 * @param snapshotTime how long it took to take the snapshots of the layers
 */
public record Problem(
    Command command,
    List<LayerSource> layers,
    Identities identities,
    Adoptions adoptions,
    Previous previous,
    Duration snapshotTime) {

  /**
   * What a job needs to know of earlier results.
   *
   * @param seeds the latest seeds of the job's own campaign
   * @param erased how many more of those there were, whose data was erased after they were chosen
   * @param campaigns the latest seeds of the campaigns that the command's selectors name
   */
  public record Previous(
      List<Result.Seed> seeds, int erased, Map<String, List<Result.Seed>> campaigns) {
    public static final Previous NONE = new Previous(List.of(), 0);

    public Previous(List<Result.Seed> seeds, int erased) {
      this(seeds, erased, Map.of());
    }
  }
}
