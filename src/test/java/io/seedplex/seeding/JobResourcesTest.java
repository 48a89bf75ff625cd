package io.seedplex.seeding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.model.Weights;
import io.seedplex.seeding.distributed.LayerSource;
import io.seedplex.seeding.job.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Threads, memory and cancellation may stop a job, but never quietly change its answer. */
class JobResourcesTest {
  private static final TestMultiplex LIVE =
      TestMultiplex.random(500, 3, Weights.tries(0.12), "IC", "LT", "IC");
  private static final TestMultiplex MIXED =
      TestMultiplex.random(40, 3, Weights.SHARE, "IC", "LT", "majority");

  /** The lean heap holds the samples, but not every world's state nor a whole wave. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          false | 1000000 | 8000 | 'algorithm':'isf'
          false | 0 | 8000 | 'algorithm':'ksn'
          false | 0 | 8000 | 'algorithm':'es','hops':3
          true | 1000000 | 60 | 'algorithm':'isf','hops':3
          true | 0 | 100 | 'crossLayer':'profits','estimator':'simulation','simulations':100
          """)
  void theAnswerIsTheSameOnAnyThreadsAndHeap(
      boolean mixed, long isfMaxEdges, long leanKib, String method) {
    TestMultiplex draft = mixed ? MIXED : LIVE;
    String fields = "'seedCount':5," + method;
    ForkJoinPool one = new ForkJoinPool(1);
    ForkJoinPool five = new ForkJoinPool(5);
    try {
      Result lean =
          draft.solve(fields, isfMaxEdges, new JobResources(one, leanKib << 10, Progress.NONE));
      Result rich =
          draft.solve(fields, isfMaxEdges, new JobResources(five, 1 << 30, Progress.NONE));

      assertThat(lean)
          .usingRecursiveComparison()
          .ignoringFields("id", "command.id", "createdAt", "timings")
          .isEqualTo(rich);
    } finally {
      one.shutdown();
      five.shutdown();
    }
  }

  @Test
  void aSampleThatDoesNotFitIsCutWithAWarning() {
    long network =
        CompiledMultiplex.bytesFor(LIVE.job("", TestMultiplex.FITS).graph().summaries(), 2);

    Result result =
        LIVE.solve(
            "",
            TestMultiplex.FITS,
            new JobResources(TestMultiplex.POOL, network + 20_000, Progress.NONE));

    assertThat(result.seeds()).hasSize(10);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("the sample was cut to"));
  }

  @ParameterizedTest
  @ValueSource(longs = {TestMultiplex.FITS, TestMultiplex.APART})
  void aGraphThatDoesNotFitIsRefusedWithTheNumbers(long isfMaxEdges) {
    JobResources resources = new JobResources(TestMultiplex.POOL, 64 << 10, Progress.NONE);

    assertThatThrownBy(() -> LIVE.solve("", isfMaxEdges, resources))
        .isInstanceOf(InputException.class)
        .hasMessageMatching(".* needs about \\d+ KiB of memory, and the job has 64 KiB left .*");
  }

  @Test
  void aJobThatCannotBeLedIsRefusedBeforeAnyLayerIsSolved() {
    long layers =
        CompiledMultiplex.bytesFor(LIVE.job("", TestMultiplex.APART).graph().summaries(), 2);
    List<String> phases = new ArrayList<>();
    JobResources resources =
        new JobResources(
            TestMultiplex.POOL, layers + 20_000, (phase, fraction) -> phases.add(phase));

    assertThatThrownBy(() -> LIVE.solve("", TestMultiplex.APART, resources))
        .hasMessageStartingWith("leading the job needs");
    assertThat(phases).containsOnly("preparing the layers");
  }

  @ParameterizedTest
  @CsvSource({
    "choosing seeds, 1000000",
    "estimating reach, 1000000",
    "solving each layer, 0",
    "choosing across layers, 0",
    "estimating reach, 0"
  })
  void aJobIsCancelledInAnyPhase(String phase, long isfMaxEdges) {
    List<String> later = new ArrayList<>();
    AtomicBoolean cancelled = new AtomicBoolean();
    Progress progress =
        new Progress() {
          @Override
          public void report(String now, double fraction) {
            if (cancelled.getAndSet(cancelled.get() || now.equals(phase)) && !now.equals(phase)) {
              later.add(now);
            }
          }

          @Override
          public boolean isCancelled() {
            return cancelled.get();
          }
        };

    assertThatThrownBy(
            () ->
                LIVE.solve(
                    "", isfMaxEdges, new JobResources(TestMultiplex.POOL, 1 << 30, progress)))
        .isInstanceOf(CancellationException.class);
    assertThat(later).isEmpty();
  }

  @Test
  void layersThatDoNotFitAreNeverFetched() {
    JobResources resources = TestMultiplex.resources();
    Problem local = LIVE.problem("'stability':0.1", Problem.Previous.NONE, resources);
    List<LayerSource> held = local.layers().stream().<LayerSource>map(Held::new).toList();
    Problem problem =
        new Problem(local.command(), held, local.identities(), local.previous(), Duration.ZERO);

    Result result = TestMultiplex.engine(100).solve(problem, resources);

    assertThat(result.reach().basis()).isEqualTo(Result.Basis.MULTIPLEX);
    assertThat(result.reach().expected())
        .isCloseTo(LIVE.solve("").reach().expected(), withinPercentage(3));
  }

  private record Held(LayerSource layer) implements LayerSource {
    @Override
    public LayerSummary summary() {
      return layer.summary();
    }

    @Override
    public SortedIds accounts() {
      return layer.accounts();
    }

    @Override
    public LayerSnapshot fetch() {
      throw new AssertionError("a layer left its owner");
    }

    @Override
    public CompletableFuture<byte[]> call(byte[] question) {
      return layer.call(question);
    }
  }
}
