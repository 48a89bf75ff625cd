package io.seedplex.seeding.job;

import io.seedplex.graph.Identities;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.distributed.LayerSource;
import java.time.Duration;
import java.util.List;

/**
 * A command, and the graph to run it on.
 *
 * @param layers all of them in the order of their names, also those that the command leaves out
 * @param previous the campaign's last seeds, for {@code stability} and {@code changes}
 * @param snapshotTime how long it took to get the graph this far
 */
public record Problem(
    Command command,
    List<LayerSource> layers,
    Identities identities,
    Previous previous,
    Duration snapshotTime) {

  /** Earlier seeds, and how many more there were that have since been erased. */
  public record Previous(List<Result.Seed> seeds, int erased) {
    public static final Previous NONE = new Previous(List.of(), 0);
  }
}
