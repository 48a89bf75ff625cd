package io.seedplex.diffusion.sampling;

import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.forward.CascadeSimulator;
import io.seedplex.diffusion.reverse.InterleavedRrSetSampler;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.reverse.RrSetSampler;
import io.seedplex.diffusion.walks.LayerWalkCounter;
import io.seedplex.diffusion.walks.WalkCounter;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** The spread over a network that is held in this process. */
public final class LocalSampler implements Sampler {
  private static final int WORLDS_PER_TURN = 1024;

  private final CompiledMultiplex multiplex;
  private final WorkerPool workers;
  private final int[] followers;

  public LocalSampler(CompiledMultiplex multiplex) {
    this.multiplex = multiplex;
    workers = multiplex.workers();
    followers = multiplex.accountIndex().followers(statistics());
  }

  public CompiledMultiplex multiplex() {
    return multiplex;
  }

  @Override
  public AccountIndex accountIndex() {
    return multiplex.accountIndex();
  }

  @Override
  public List<ArcStatistics> statistics() {
    return multiplex.layers().stream().map(LayerArcs::statistics).toList();
  }

  @Override
  public int[] followers() {
    return followers;
  }

  @Override
  public List<RrSetBatch> drawRrSets(RrSetRequest request) {
    Supplier<RrSetSampler> samplers = multiplex.samplers();
    PersonSet stops = new PersonSet(people(), request.stops());
    ObjectPool<InterleavedRrSetSampler> lanes =
        new ObjectPool<>(() -> new InterleavedRrSetSampler(request, stops, samplers));
    IndexRanges slices = IndexRanges.of(request.count(), RrSetBatch.MOST_SETS, workers);
    return workers.map(
        slices.count(), i -> lanes.borrow(each -> each.draw(slices.from(i), slices.to(i))));
  }

  @Override
  public CascadeCounts simulate(CascadeRequest request, int from, int to) {
    ObjectPool<Cascade> cascades = multiplex.cascades();
    PersonSet audience = new PersonSet(people(), request.audience());
    IndexRanges slices = IndexRanges.of(to - from, WORLDS_PER_TURN, workers);
    return CascadeCounts.join(
        workers.map(
            slices.count(),
            i ->
                cascades.borrow(
                    cascade ->
                        new CascadeSimulator(request, accountIndex(), audience, cascade)
                            .run(from + slices.from(i), from + slices.to(i)))));
  }

  @Override
  public WalkCounter.Layers startWalks(BitSet audience) {
    List<LayerWalkCounter> walks =
        workers.map(
            accountIndex().layerCount(),
            layer ->
                new LayerWalkCounter(
                    multiplex.layers().get(layer),
                    WalkCounter.sharedAccounts(accountIndex(), layer),
                    WalkCounter.accountsOf(audience, accountIndex(), layer)));
    return new WalkCounter.Layers() {
      @Override
      public AccountIndex accountIndex() {
        return multiplex.accountIndex();
      }

      @Override
      public List<LayerWalkCounter.Step> step(List<float[]> shared) {
        return workers.map(walks.size(), layer -> walks.get(layer).step(shared.get(layer)));
      }

      @Override
      public List<float[]> totals() {
        return walks.stream().map(LayerWalkCounter::totals).toList();
      }
    };
  }
}
