package io.seedplex.learning;

import io.seedplex.bytes.ByteReader;
import io.seedplex.learning.layer.FitModel;
import io.seedplex.learning.layer.LearningRequest;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.seeding.distributed.Codecs;
import io.seedplex.tuning.LearningTuning;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The division of each adoption among its possible causes, which is the expectation step of
 * expectation maximization (EM). One cause is that the person adopted <em>unprompted</em>. The
 * others are the <em>exposures</em> in every layer: the arcs to the person from earlier adopters of
 * the item. An adoption with any exposure is called <em>exposed</em>. Each cause gets a share in
 * proportion to its <em>odds</em>, which are its relative likelihood.
 *
 * <p>The odds of an unprompted adoption are the person's share of all unprompted adoptions, times
 * the number of the item's other unprompted adoptions that can be expected after an exposure.
 * Without the first factor, keen people would pass for easily influenced, and without the second,
 * popular items would pass for contagious. Both factors leave out the adoption that they explain.
 */
final class Attribution implements AutoCloseable {
  /**
   * This many rounds at the end go without {@link #newtonScale}, so that the layers and this class
   * end up agreeing on how many adoptions each layer caused.
   */
  private static final int PLAIN_ROUNDS = 2;

  /** The heap that this class's arrays take for each of the {@link #exposedEntries}. */
  private static final int BYTES_PER_EXPOSED = 12;

  /**
   * The further heap for each of the {@link #exposedEntries} during {@link #fit}, which the arrays
   * and messages of one round take.
   */
  private static final int ROUND_BYTES_PER_EXPOSED = 28;

  private final AdoptionLog log;
  private final MemoryBudget memory;
  private final MemoryBudget.Lease lease;
  private final LayerLearners layers;
  private final int firstItem;

  private final int[] activity;
  private final float[] appeal;

  /**
   * For each layer and account, how many distinct items a source of one of its arcs adopted before
   * it did, if it ever did.
   */
  private final List<int[]> exposedItems;

  /**
   * The number of adoptions that followed an earlier one along an arc, counted once for each layer
   * in which they did.
   */
  private final long exposedEntries;

  /**
   * The numbers of the adoptions that followed an earlier one along an arc of any layer, in
   * ascending order.
   */
  private final int[] exposed;

  /**
   * For each layer, the index in {@link #exposed} of each adoption that the layer reports on, in
   * the layer's own order.
   */
  private final List<int[]> places;

  /**
   * For each adoption in {@link #exposed}, the probability that an arc caused it, so that it was
   * not unprompted.
   */
  private final float[] influenced;

  /** For each layer, the number of adoptions that its arcs are estimated to have caused. */
  private final double[] credit;

  private final double discount;

  /**
   * Has the layers find which adoptions followed an earlier one along an arc, for the items from
   * {@code firstItem} on.
   */
  Attribution(AdoptionLog log, LayerLearners layers, int firstItem, MemoryBudget memory) {
    this.log = log;
    this.layers = layers;
    this.firstItem = firstItem;
    this.memory = memory;
    List<LayerLearners.Found> found = layers.findExposures(firstItem);
    exposedItems = found.stream().map(LayerLearners.Found::exposedItems).toList();
    exposedEntries = found.stream().mapToLong(layer -> layer.adoptions().length).sum();
    lease = reserve(BYTES_PER_EXPOSED);
    activity = log.activity(firstItem);
    appeal = log.appeal();
    BitSet any = new BitSet(log.size());
    found.forEach(layer -> Arrays.stream(layer.adoptions()).forEach(any::set));
    exposed = any.stream().toArray();
    int[] placeOf = new int[log.size()];
    for (int place = 0; place < exposed.length; place++) {
      placeOf[exposed[place]] = place;
    }
    places =
        found.stream()
            .map(layer -> Arrays.stream(layer.adoptions()).map(each -> placeOf[each]).toArray())
            .toList();
    influenced = new float[exposed.length];
    credit = new double[layers.size()];
    discount = discount();
  }

  /**
   * Returns what to take off an item's count of other adopters. In a long-tailed catalogue an item
   * that a few people have adopted was lucky, and is less popular than that count says. This is the
   * absolute discount of Ney, Essen and Kneser, from the numbers of items seen once and twice.
   */
  private double discount() {
    long once =
        IntStream.range(firstItem, log.items()).filter(item -> log.adopters(item) == 1).count();
    long twice =
        IntStream.range(firstItem, log.items()).filter(item -> log.adopters(item) == 2).count();
    return once / (once + 2.0 * twice + 1);
  }

  private MemoryBudget.Lease reserve(int bytesPerExposed) {
    return memory.reserve(
        "attributing %d adoptions".formatted(exposedEntries), bytesPerExposed * exposedEntries);
  }

  @Override
  public void close() {
    lease.close();
  }

  int exposedAdoptions() {
    return exposed.length;
  }

  /**
   * Returns, for each layer, the adoptions that the latest {@link #fit} says it caused, as a share
   * of those that followed an earlier one along its arcs.
   */
  double[] explained() {
    return IntStream.range(0, credit.length)
        .mapToDouble(layer -> credit[layer] / Math.max(1, places.get(layer).length))
        .toArray();
  }

  /**
   * Returns the number of pairs of an account and an item that the source of an arc to the account
   * adopted first, summed over the layers.
   */
  long exposures() {
    return exposedItems.stream().flatMapToInt(Arrays::stream).asLongStream().sum();
  }

  /**
   * Learns every layer's strengths under its model, and returns each person's chance to adopt
   * unprompted. The strengths are not returned, but stay in each layer's learner.
   */
  float[] fit(List<FitModel> models, DoubleConsumer progress) {
    try (MemoryBudget.Lease roundLease = reserve(ROUND_BYTES_PER_EXPOSED)) {
      Rounds rounds = new Rounds(models);
      for (int round = 1; round <= LearningTuning.ITERATIONS; round++) {
        rounds.step(round <= LearningTuning.ITERATIONS - PLAIN_ROUNDS);
        progress.accept((double) round / LearningTuning.ITERATIONS);
      }
      rounds.divide();
    }
    return unpromptedChances();
  }

  /**
   * The state that EM carries from round to round: how likely each layer, and no influence at all,
   * is as the cause of each adoption in {@link #exposed}.
   */
  private final class Rounds {
    private final float[][] odds = new float[layers.size()][];

    /**
     * The factor by which each layer's {@link #odds} are multiplied to make EM converge sooner. See
     * {@link #newtonScale}.
     */
    private final double[] scales = new double[layers.size()];

    private final float[] unprompted = new float[exposed.length];
    private final float[] total = new float[exposed.length];

    /**
     * Starts each layer's learner. As a first guess, an adoption is as likely to be unprompted as
     * to be caused by any of the arcs from earlier adopters.
     */
    Rounds(List<FitModel> models) {
      List<ByteReader> responses =
          layers.call(
              layer -> LearningRequest.START_FIT.begin().oneByte(models.get(layer).ordinal()));
      Arrays.setAll(odds, layer -> Codecs.floats(responses.get(layer)));
      Arrays.fill(scales, 1);
      sumOdds();
      System.arraycopy(total, 0, unprompted, 0, total.length);
    }

    void step(boolean accelerated) {
      divide();
      List<ByteReader> responses =
          layers.call(layer -> Codecs.floats(LearningRequest.STEP.begin(), sharesPerOdds(layer)));
      for (int layer = 0; layer < odds.length; layer++) {
        odds[layer] = Codecs.floats(responses.get(layer));
        credit[layer] = responses.get(layer).varDouble();
      }
      writeUnpromptedOdds(unprompted);
      Arrays.fill(scales, 1);
      if (accelerated) {
        sumOdds();
        Arrays.setAll(scales, layer -> newtonScale(layer, odds[layer], total));
      }
    }

    /** Divides each adoption among its causes, which updates {@link #influenced}. */
    void divide() {
      sumOdds();
      for (int i = 0; i < total.length; i++) {
        influenced[i] = total[i] == 0 ? 0 : 1 - unprompted[i] / total[i];
      }
    }

    private void sumOdds() {
      System.arraycopy(unprompted, 0, total, 0, total.length);
      for (int layer = 0; layer < odds.length; layer++) {
        int[] place = places.get(layer);
        for (int i = 0; i < place.length; i++) {
          total[place[i]] += (float) (scales[layer] * odds[layer][i]);
        }
      }
    }

    /**
     * Returns, for each adoption that a layer may have caused, the factor that turns an arc's odds
     * (its relative likelihood of being the cause) into its share of that adoption.
     */
    private float[] sharesPerOdds(int layer) {
      int[] place = places.get(layer);
      float[] shares = new float[place.length];
      for (int i = 0; i < place.length; i++) {
        shares[i] = total[place[i]] == 0 ? 0 : (float) (scales[layer] / total[place[i]]);
      }
      return shares;
    }
  }

  /**
   * Returns a factor for all of a layer's {@code odds}, by one step of Newton's method toward the
   * factor with the highest likelihood. Without it, EM takes hundreds of rounds to bring the
   * strengths of a layer without influence down to 0.
   */
  private double newtonScale(int layer, float[] odds, float[] total) {
    int[] place = places.get(layer);
    double shares = 0;
    double squares = 0;
    for (int i = 0; i < place.length; i++) {
      double share = odds[i] / total[place[i]];
      shares += share;
      squares += share * share;
    }
    return squares == 0 ? 1 : Math.max(0.25, Math.min(2, 1 + (shares - credit[layer]) / squares));
  }

  private void writeUnpromptedOdds(float[] odds) {
    double[] ofPerson = unpromptedByPerson();
    double everyone = Arrays.stream(ofPerson).sum();
    // Adoptions are numbered by item, so those of one item lie together in the array exposed, and
    // each pass of this loop takes one item.
    for (int from = 0, to = 0; from < exposed.length; from = to) {
      int item = log.item[exposed[from]];
      double ofItem = log.adopters(item);
      for (; to < exposed.length && exposed[to] < log.firstOfItem[item + 1]; to++) {
        ofItem -= influenced[to];
      }
      // On average, half of the item's other adoptions come after a given one, hence the 2. An
      // item's appeal (how readily it spreads) makes every arc a likelier cause. The layers leave
      // it out of their figures, so the unprompted cause is divided by it instead.
      double factor = (1 - discount / (log.adopters(item) - 1)) / 2 / appeal[item] / everyone;
      for (int i = from; i < to; i++) {
        double own = 1 - influenced[i];
        odds[i] = (float) ((ofPerson[log.person[exposed[i]]] - own) * (ofItem - own) * factor);
      }
    }
  }

  /**
   * Returns how many of each person's adoptions no arc caused, plus {@link
   * LearningTuning#EAGERNESS_PRIOR}.
   */
  private double[] unpromptedByPerson() {
    double[] counts = new double[activity.length];
    Arrays.setAll(counts, person -> activity[person] + LearningTuning.EAGERNESS_PRIOR);
    for (int i = 0; i < exposed.length; i++) {
      counts[log.person[exposed[i]]] -= influenced[i];
    }
    return counts;
  }

  /**
   * Returns each person's chance to adopt, unprompted, an item that somebody with an arc to them
   * has adopted. Such items are more popular than the average one, by a factor that is estimated
   * for groups of people who see about equally many such items.
   */
  private float[] unpromptedChances() {
    double[] adopted = new double[log.people()];
    double[] exposures = new double[log.people()];
    for (int layer = 0; layer < layers.size(); layer++) {
      for (int place : places.get(layer)) {
        adopted[log.person[exposed[place]]] += 1 - influenced[place];
      }
      int[] personOf = layers.personOf(layer);
      for (int account = 0; account < personOf.length; account++) {
        exposures[personOf[account]] += exposedItems.get(layer)[account];
      }
    }
    int items = Math.max(1, log.items() - firstItem);
    double[] expected = Arrays.stream(unpromptedByPerson()).map(count -> count / items).toArray();
    calibrate(expected, adopted, exposures, person -> 0);
    calibrate(expected, adopted, exposures, person -> Math.getExponent(1 + exposures[person]));
    float[] chances = new float[expected.length];
    for (int person = 0; person < chances.length; person++) {
      double prior = LearningTuning.UNPROMPTED_PRIOR;
      chances[person] =
          (float)
              Math.min(
                  LearningTuning.MAX_STRENGTH,
                  (prior + adopted[person]) / (prior / expected[person] + exposures[person]));
    }
    return chances;
  }

  /** Scales the chances in each group of people so that they predict the group's adoptions. */
  private static void calibrate(
      double[] chances, double[] adopted, double[] exposures, IntUnaryOperator groupOf) {
    double[] observed = new double[Long.SIZE];
    double[] predicted = new double[Long.SIZE];
    Arrays.fill(observed, LearningTuning.CLASS_PRIOR);
    Arrays.fill(predicted, LearningTuning.CLASS_PRIOR);
    for (int person = 0; person < chances.length; person++) {
      observed[groupOf.applyAsInt(person)] += adopted[person];
      predicted[groupOf.applyAsInt(person)] += chances[person] * exposures[person];
    }
    Arrays.setAll(
        chances,
        person ->
            chances[person]
                * observed[groupOf.applyAsInt(person)]
                / predicted[groupOf.applyAsInt(person)]);
  }
}
