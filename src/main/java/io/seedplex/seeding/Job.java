package io.seedplex.seeding;

import io.seedplex.diffusion.network.Draws;
import io.seedplex.diffusion.network.LayerArcs;
import io.seedplex.diffusion.network.Network;
import io.seedplex.diffusion.spread.LocalSpread;
import io.seedplex.diffusion.spread.Spread;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Memory;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.model.Command;
import io.seedplex.seeding.choice.Goal;
import io.seedplex.seeding.choice.Judge;
import io.seedplex.seeding.choice.Search;
import io.seedplex.seeding.remote.RemoteLayers;
import io.seedplex.seeding.remote.RemoteSpread;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One job under way: its layers in the form that the present step needs, and its warnings.
 *
 * <p>The layers are either gathered here or open on their owners. It never holds both, since in one
 * process that would double the memory.
 */
final class Job implements AutoCloseable {
  /** What the asker keeps for each account: counts, gains, roots and a scratch array a thread. */
  private static final int ASKER_BYTES = 48;

  private final Scene scene;
  private final Workspace workspace;
  private final boolean fits;
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<LayerSnapshot> fetched = List.of();
  private @Nullable RemoteLayers apart;
  private @Nullable Spread whole;
  private Memory.Lease lease = () -> {};
  private double done;

  Job(Scene scene, Workspace workspace, long isfMaxEdges) {
    this.scene = scene;
    this.workspace = workspace;
    fits = scene.edges() <= isfMaxEdges;
  }

  Scene scene() {
    return scene;
  }

  Command command() {
    return scene.command();
  }

  Crew crew() {
    return workspace.crew();
  }

  /** Whether the layers may be gathered on this instance. */
  boolean fits() {
    return fits;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Tells the watcher, to whom the fraction never goes back. */
  void report(String phase, double fraction) {
    done = Math.max(done, fraction);
    workspace.progress().report(phase, done);
  }

  /** The key of the random numbers for one purpose, apart from those for any other. */
  long key(String purpose) {
    return Draws.key(command().randomSeed(), purpose);
  }

  Judge judge(Goal goal, String purpose) {
    return new Judge(whole(), goal, key(purpose));
  }

  /** A search of the whole multiplex, which takes the job's progress from here to {@code until}. */
  Search search(Goal goal, @Nullable Double epsilon, String phase, double until) {
    Spread spread = whole();
    double start = done;
    report(phase, start);
    Search.Notes notes =
        new Search.Notes() {
          @Override
          public void warn(String warning) {
            warnings.add(warning);
          }

          @Override
          public void progress(double fraction) {
            report(phase, start + fraction * (until - start));
          }
        };
    // Across instances, a third of the memory is left for the waves.
    long memory = fits ? workspace.memory().free() : workspace.memory().free() / 3 * 2;
    return new Search(
        spread, goal, key(phase), epsilon, command().simulations(), crew(), memory, notes);
  }

  /** The layers, each open on its owner. */
  RemoteLayers apart() {
    if (apart != null) {
      return apart;
    }
    release();
    report("preparing the layers", 0);
    List<RemoteLayers.Line> lines =
        scene.layers().stream().<RemoteLayers.Line>map(layer -> layer::ask).toList();
    RemoteLayers layers = new RemoteLayers(lines, scene.places(), crew());
    apart = layers;
    layers.open(scene::thresholds);
    Findings.note(scene, layers.facts(), this::warn);
    if (!fits) {
      reserveForLeading().close(); // A job that could not be judged is refused before its work.
    }
    return layers;
  }

  /** The whole multiplex: gathered if it fits, else reached through questions. */
  Spread whole() {
    if (whole == null) {
      whole = fits ? gather() : connect();
    }
    return whole;
  }

  @Override
  public void close() {
    try {
      release();
    } catch (CancellationException e) {
      // The workers are dropped with the job, and their memory with them.
    }
  }

  private Spread connect() {
    RemoteLayers layers = apart();
    lease = reserveForLeading();
    return new RemoteSpread(layers, workspace.memory().free() / 3);
  }

  private Memory.Lease reserveForLeading() {
    long accounts = scene.summaries().stream().mapToLong(LayerSummary::accounts).sum();
    return workspace.memory().reserve("leading the job", ASKER_BYTES * accounts);
  }

  private Spread gather() {
    release();
    report("preparing the layers", 0);
    lease =
        workspace
            .memory()
            .reserve(
                "a multiplex of %d edges on one instance".formatted(scene.edges()),
                Network.bytesFor(scene.summaries(), crew().threads()));
    if (fetched.isEmpty()) {
      fetched = scene.layers().stream().map(LayerSource::fetch).toList();
    }
    List<LayerArcs> arcs =
        crew().map(fetched.size(), i -> LayerArcs.of(fetched.get(i), scene.thresholds(i), crew()));
    Spread spread = new LocalSpread(new Network(arcs, scene.places(), crew()));
    Findings.note(scene, spread.facts(), this::warn);
    return spread;
  }

  private void release() {
    whole = null;
    lease.close();
    RemoteLayers open = apart;
    apart = null;
    if (open != null) {
      open.close();
    }
  }
}
