package io.seedplex.seeding.reach;

import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.sampling.Sampler;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * An appraisal by reverse-reachable sets: the reach is the share of them that hold a seed, and each
 * counts for the first seed that it holds. Where seeds reach much of the audience, some thousands
 * of short sets tell as much as hundreds of cascades through all of it.
 */
final class RrSetEvaluation implements SeedEvaluation {
  /** Cascades below this size are quick, and often have an exact answer. */
  private static final int LEAST_REACH = 1 << 12;

  /** The covered sets for each seed, and in all, that make the gains worth reading. */
  private static final int COVER_PER_SEED = 128;

  private static final int LEAST_COVER = 1 << 15;

  private static final int LEAST_ROUGH_SETS = 1 << 12;
  private static final int MOST_GROWTH = 8;

  /**
   * Sets grow several at a time, so their waits for memory overlap, and a step is that much
   * cheaper.
   */
  private static final int STEPS_PER_ACTIVATION = 3;

  /** The activations that a rough figure may take, in 16 to 128 worlds. */
  private static final int FEW_WORLDS_WORK = 1 << 21;

  private final ReachEstimator estimator;
  private final int[] seeds;
  private final int[] roots;
  private final Int2IntMap ranks = new Int2IntOpenHashMap();
  private final long[] byRank;
  private int sets;
  private long covered;
  private long work;

  RrSetEvaluation(ReachEstimator estimator, int[] seeds) {
    this.estimator = estimator;
    this.seeds = seeds;
    roots = estimator.constraints().audience().stream().toArray();
    byRank = new long[seeds.length];
    IntStream.range(0, seeds.length).forEach(rank -> ranks.put(seeds[rank], rank));
  }

  /** False where the layers cannot be run in reverse, or cascades are sure to be quick. */
  static boolean suits(ReachEstimator estimator, int[] seeds) {
    return estimator.sampler().traits().reversible()
        && seeds.length > 0
        && estimator.constraints().audience().cardinality() >= LEAST_REACH;
  }

  /**
   * Draws sets up to the usual precision, and gives up as soon as cascades look quicker.
   *
   * @param activations those that cascades would take, for a given reach
   * @return whether the figures may be used
   */
  boolean finishesBefore(DoubleUnaryOperator activations) {
    while (sets < wanted()) {
      if (sets > 0 && looksSlower(activations)) {
        return false;
      }
      growTo(SampleSizes.atLeast(Math.min(wanted(), Math.max(1.0, (double) MOST_GROWTH * sets))));
    }
    // Where the seeds are most of the reach, cascades count them exactly and sets do not.
    return mean() >= 2.0 * seeds.length;
  }

  @Override
  public double mean() {
    return people((double) covered);
  }

  @Override
  public double margin() {
    double share = (covered + 2.0) / (sets + 4);
    return ReachEstimate.DEVIATIONS * roots.length * Math.sqrt(share * (1 - share) / sets);
  }

  @Override
  public double lower() {
    return people(TailBounds.lower((double) covered));
  }

  @Override
  public double[] gains() {
    return Arrays.stream(byRank).mapToDouble(count -> people((double) count)).toArray();
  }

  /** Each layer has sets of its own, so the figures are made to agree with the mean. */
  @Override
  public double[] layers() {
    AccountIndex accountIndex = estimator.sampler().accountIndex();
    if (accountIndex.layerCount() == 1) {
      return new double[] {mean()};
    }
    List<BitSet> members =
        IntStream.range(0, accountIndex.layerCount()).mapToObj(this::audienceIn).toList();
    double[] layers = new double[members.size()];
    for (int layer = 0; layer < layers.length; layer++) {
      OptionalDouble reach =
          roughly("layer " + layer, seeds, members.get(layer).stream().toArray());
      if (reach.isEmpty()) {
        ReachEstimate cascades =
            estimator.inWorlds(seeds, CascadeRequest.Breakdown.TOTAL, fewWorlds());
        Arrays.setAll(layers, cascades::layer);
        break;
      }
      layers[layer] = reach.getAsDouble();
    }
    double sum = Arrays.stream(layers).sum();
    boolean apart = members.stream().mapToLong(BitSet::cardinality).sum() == roots.length;
    double scale = sum > 0 && (apart || sum < mean()) ? mean() / sum : 1;
    for (int layer = 0; layer < layers.length; layer++) {
      double seeded = (double) Arrays.stream(seeds).filter(members.get(layer)::get).count();
      double most = Math.min(mean(), members.get(layer).cardinality());
      layers[layer] = Math.max(seeded, Math.min(most, scale * layers[layer]));
    }
    return layers;
  }

  @Override
  public double crossing() {
    double whole = estimator.inWorlds(seeds, CascadeRequest.Breakdown.TOTAL, fewWorlds()).mean();
    return mean() * estimator.crossingShare(seeds, fewWorlds(), whole);
  }

  @Override
  public double reachOf(int[] others) {
    return roughly("others", others, roots)
        .orElseGet(
            () -> estimator.inWorlds(others, CascadeRequest.Breakdown.TOTAL, fewWorlds()).mean());
  }

  private int fewWorlds() {
    return (int) Math.max(16, Math.min(128, FEW_WORLDS_WORK / mean()));
  }

  private BitSet audienceIn(int layer) {
    BitSet people = new BitSet();
    Arrays.stream(estimator.sampler().accountIndex().personOf(layer)).forEach(people::set);
    people.and(estimator.constraints().audience());
    return people;
  }

  private double wanted() {
    return setsFor((covered + 1.0) / (sets + 1));
  }

  /** The sets that give the usual precision, if the seeds cover this share of them. */
  private double setsFor(double share) {
    double precise = Math.pow(ReachEstimate.DEVIATIONS / ReachEstimator.CLOSE, 2) * (1 - share);
    return Math.max(precise, Math.max(LEAST_COVER, COVER_PER_SEED * seeds.length)) / share;
  }

  /** It gives few sets the benefit of the doubt. */
  private boolean looksSlower(DoubleUnaryOperator activations) {
    double share = Math.min(1, (covered + 2 * Math.sqrt((double) covered) + 3) / sets);
    double reach = share * roots.length;
    return reach < LEAST_REACH
        || (setsFor(share) - sets) * work / sets
            > STEPS_PER_ACTIVATION * activations.applyAsDouble(reach);
  }

  private void growTo(int size) {
    Sampler sampler = estimator.sampler();
    // Only the first seed ends a set, since any other could be outranked further on.
    RrSetRequest request =
        new RrSetRequest(
            KeyedRandom.key(KeyedRandom.key(estimator.key(), "sets"), sets),
            size - sets,
            roots,
            new int[] {seeds[0]},
            new PersonSet(sampler.people(), seeds),
            estimator.constraints().hops());
    for (RrSetBatch batch : sampler.drawRrSets(request)) {
      for (int seed : batch.singles()) {
        byRank[ranks.get(seed)]++;
      }
      for (int set = 0; set < batch.ends().length; set++) {
        int first = seeds.length;
        for (int member = batch.start(set); member < batch.ends()[set]; member++) {
          first = Math.min(first, ranks.get(batch.members()[member]));
        }
        byRank[first]++;
      }
      covered += batch.singles().length + batch.ends().length;
      work += batch.work();
    }
    sets = size;
  }

  /**
   * How many of {@code among} some people reach, on half as many sets for each as the mean had.
   * Empty once those look dearer than a few cascades, as when they run through a cascade that no
   * stop is in.
   */
  private OptionalDouble roughly(String purpose, int[] people, int[] among) {
    int wanted = Math.max(LEAST_ROUGH_SETS, (int) ((long) sets * among.length / roots.length / 2));
    long met = 0;
    double steps = 0;
    for (int done = 0; done < wanted && among.length > 0; ) {
      if (steps * wanted > done * (work + mean() * fewWorlds())) {
        return OptionalDouble.empty();
      }
      int count = Math.min(wanted - done, Math.max(SampleSizes.atLeast(1), MOST_GROWTH * done));
      long key = KeyedRandom.key(KeyedRandom.key(estimator.key(), purpose), done);
      Sampler.Coverage found =
          estimator.sampler().coverage(key, count, among, people, estimator.constraints().hops());
      met += found.sets();
      steps += (double) found.work();
      done += count;
    }
    return OptionalDouble.of((double) met * among.length / wanted);
  }

  private double people(double someSets) {
    return someSets * roots.length / sets;
  }
}
