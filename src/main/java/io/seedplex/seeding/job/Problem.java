package io.seedplex.seeding.job;

import io.seedplex.graph.Identities;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.distributed.LayerSource;
import java.time.Duration;
import java.util.List;

/**
 * The input of a job: a command, and the graph to run it on.
 *
 * @param layers all layers in the order of their names, including those that the command leaves out
 * @param previous the campaign's latest seeds, for {@code stability} and {@code changes}
 * @param snapshotTime how long it took to take the snapshots of the layers
 */
public record Problem(
    Command command,
    List<LayerSource> layers,
    Identities identities,
    Previous previous,
    Duration snapshotTime) {

  /**
   * A campaign's previous seeds, and the number of further ones whose data was erased after they
   * were chosen.
   */
  public record Previous(List<Result.Seed> seeds, int erased) {
    public static final Previous NONE = new Previous(List.of(), 0);
  }
}
