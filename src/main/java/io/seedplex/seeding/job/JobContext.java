package io.seedplex.seeding.job;

import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.distributed.DistributedSampler;
import io.seedplex.seeding.distributed.LayerClient;
import io.seedplex.seeding.distributed.LayerSource;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.reach.ReachEstimator;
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
public final class JobContext implements AutoCloseable {
  /** What the asker keeps for each account: counts, gains, roots and a scratch array a thread. */
  private static final int ASKER_BYTES = 48;

  private final JobGraph graph;
  private final JobResources resources;
  private final boolean fitsOneInstance;
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<LayerSnapshot> fetched = List.of();
  private @Nullable LayerClient layersOnOwners;
  private @Nullable Sampler sampler;
  private MemoryBudget.Lease lease = () -> {};
  private double done;

  public JobContext(JobGraph graph, JobResources resources, long isfMaxEdges) {
    this.graph = graph;
    this.resources = resources;
    fitsOneInstance = graph.edges() <= isfMaxEdges;
  }

  public JobGraph graph() {
    return graph;
  }

  public Command command() {
    return graph.command();
  }

  public WorkerPool workers() {
    return resources.workers();
  }

  /** Whether the layers may be gathered on this instance. */
  public boolean fitsOneInstance() {
    return fitsOneInstance;
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Tells the watcher, to whom the fraction never goes back. */
  public void report(String phase, double fraction) {
    done = Math.max(done, fraction);
    resources.progress().report(phase, done);
  }

  /** The key of the random numbers for one purpose, apart from those for any other. */
  public long key(String purpose) {
    return KeyedRandom.key(command().randomSeed(), purpose);
  }

  public ReachEstimator reachEstimator(Constraints constraints, String purpose) {
    return new ReachEstimator(sampler(), constraints, key(purpose));
  }

  /** A search of the whole multiplex, which takes the job's progress from here to {@code until}. */
  public SolverInput solverInput(
      Constraints constraints, @Nullable Double epsilon, String phase, double until) {
    Sampler sampler = sampler();
    double start = done;
    report(phase, start);
    SolverInput.Listener notes =
        new SolverInput.Listener() {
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
    long memory = fitsOneInstance ? resources.memory().free() : resources.memory().free() / 3 * 2;
    return new SolverInput(
        sampler,
        constraints,
        key(phase),
        epsilon,
        command().simulations(),
        workers(),
        memory,
        notes);
  }

  /** The layers, each open on its owner. */
  public LayerClient layersOnOwners() {
    if (layersOnOwners != null) {
      return layersOnOwners;
    }
    release();
    report("preparing the layers", 0);
    List<LayerClient.Channel> lines =
        graph.layers().stream().<LayerClient.Channel>map(layer -> layer::call).toList();
    LayerClient layers = new LayerClient(lines, graph.accountIndex(), workers());
    layersOnOwners = layers;
    layers.open(graph::thresholds);
    LayerWarnings.report(graph, layers.statistics(), this::warn);
    if (!fitsOneInstance) {
      reserveForLeading().close(); // A job that could not be judged is refused before its work.
    }
    return layers;
  }

  /** The whole multiplex: gathered if it fits, else reached through questions. */
  public Sampler sampler() {
    if (sampler == null) {
      sampler = fitsOneInstance ? gather() : connect();
    }
    return sampler;
  }

  @Override
  public void close() {
    try {
      release();
    } catch (CancellationException e) {
      // The workers are dropped with the job, and their memory with them.
    }
  }

  private Sampler connect() {
    LayerClient layers = layersOnOwners();
    lease = reserveForLeading();
    return new DistributedSampler(layers, resources.memory().free() / 3);
  }

  private MemoryBudget.Lease reserveForLeading() {
    long accounts = graph.summaries().stream().mapToLong(LayerSummary::accounts).sum();
    return resources.memory().reserve("leading the job", ASKER_BYTES * accounts);
  }

  private Sampler gather() {
    release();
    report("preparing the layers", 0);
    lease =
        resources
            .memory()
            .reserve(
                "a multiplex of %d edges on one instance".formatted(graph.edges()),
                CompiledMultiplex.bytesFor(graph.summaries(), workers().threads()));
    if (fetched.isEmpty()) {
      fetched = graph.layers().stream().map(LayerSource::fetch).toList();
    }
    List<LayerArcs> arcs =
        workers()
            .map(fetched.size(), i -> LayerArcs.of(fetched.get(i), graph.thresholds(i), workers()));
    Sampler sampler =
        new LocalSampler(new CompiledMultiplex(arcs, graph.accountIndex(), workers()));
    LayerWarnings.report(graph, sampler.statistics(), this::warn);
    return sampler;
  }

  private void release() {
    sampler = null;
    lease.close();
    LayerClient open = layersOnOwners;
    layersOnOwners = null;
    if (open != null) {
      open.close();
    }
  }
}
