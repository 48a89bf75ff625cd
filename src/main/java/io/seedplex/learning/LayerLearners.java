package io.seedplex.learning;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.WorkerPool;
import io.seedplex.learning.layer.LearningRequest;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.seeding.distributed.Codecs;
import io.seedplex.seeding.job.JobGraph;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The client through which a job calls the {@link LayerLearner} of each of its layers. The job
 * numbers people and adoptions across all layers, while a layer numbers only its own accounts and
 * their adoptions, so this class translates between the two.
 */
final class LayerLearners {
  private static final int REQUEST_BYTES_PER_ADOPTION = 24;
  private static final int ACCOUNTS_PER_TASK = 1024;

  private final JobGraph graph;
  private final AdoptionLog log;
  private final WorkerPool workers;

  /**
   * What one layer found about adoptions that may have spread along its arcs.
   *
   * @param adoptions the numbers in the {@link AdoptionLog} of those that followed an earlier one
   *     along an arc
   * @param exposedItems for each account, how many distinct items a source of one of its arcs
   *     adopted first
   */
  record Found(int[] adoptions, int[] exposedItems) {}

  /** Sends each layer the adoptions of its accounts. */
  LayerLearners(JobGraph graph, AdoptionLog log, JobResources resources) {
    this.graph = graph;
    this.log = log;
    workers = resources.workers();
    long end = Arrays.stream(log.time).max().orElse(0);
    float[] appeal = log.appeal();
    long bytes = (long) REQUEST_BYTES_PER_ADOPTION * log.size();
    try (MemoryBudget.Lease lease =
        resources.memory().reserve("sending the adoptions to the layers", bytes)) {
      call(layer -> openRequest(layer, end, appeal));
    }
  }

  int size() {
    return graph.layers().size();
  }

  /** Returns the person of each of a layer's accounts. */
  int[] personOf(int layer) {
    return graph.accountIndex().personOf(layer);
  }

  /** Sends every layer its request, and waits for all the responses. */
  List<ByteReader> call(IntFunction<ByteWriter> request) {
    return IntStream.range(0, size())
        .mapToObj(layer -> graph.layers().get(layer).call(request.apply(layer).toArray()))
        .toList()
        .stream()
        .map(response -> new ByteReader(workers.await(response)))
        .toList();
  }

  ByteReader call(int layer, ByteWriter request) {
    return new ByteReader(workers.await(graph.layers().get(layer).call(request.toArray())));
  }

  /**
   * Has every layer find which adoptions followed an earlier one along an arc, for the items from
   * {@code firstItem} on.
   */
  List<Found> findExposures(int firstItem) {
    List<ByteReader> responses =
        call(layer -> LearningRequest.FIND_EXPOSURES.begin().varLong(firstItem));
    return workers.map(size(), layer -> readFound(responses.get(layer), personOf(layer)));
  }

  private Found readFound(ByteReader in, int[] personOf) {
    int[] adoptions = new int[in.varInt()];
    int account = 0;
    int withinAccount = 0;
    for (int i = 0; i < adoptions.length; i++) {
      withinAccount += in.varInt();
      while (withinAccount >= adoptionsOf(personOf[account])) {
        withinAccount -= adoptionsOf(personOf[account++]);
      }
      adoptions[i] = log.byPerson[log.firstOfPerson[personOf[account]] + withinAccount];
    }
    return new Found(adoptions, Codecs.ints(in));
  }

  private int adoptionsOf(int person) {
    return log.firstOfPerson[person + 1] - log.firstOfPerson[person];
  }

  private ByteWriter openRequest(int layer, long end, float[] appeal) {
    int entries = Arrays.stream(personOf(layer)).map(this::adoptionsOf).reduce(0, Math::addExact);
    ByteWriter out =
        Codecs.floats(LearningRequest.OPEN.begin().varLong(entries).varLong(log.items()), appeal);
    int[] people = personOf(layer);
    IndexRanges ranges = IndexRanges.of(0, people.length, ACCOUNTS_PER_TASK, workers);
    workers
        .map(
            ranges.count(),
            range ->
                encodeAdoptions(
                    Arrays.copyOfRange(people, ranges.from(range), ranges.to(range)), end))
        .forEach(part -> out.raw(part.array(), 0, part.size()));
    return out;
  }

  private ByteWriter encodeAdoptions(int[] people, long end) {
    ByteWriter out = new ByteWriter();
    for (int person : people) {
      out.varLong(adoptionsOf(person));
      for (int i = log.firstOfPerson[person], item = 0; i < log.firstOfPerson[person + 1]; i++) {
        int adoption = log.byPerson[i];
        out.varLong(log.item[adoption] - item).varLong(end - log.time[adoption]);
        item = log.item[adoption];
      }
    }
    return out;
  }
}
