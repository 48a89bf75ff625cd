package io.seedplex.learning;

import io.seedplex.bytes.ByteWriter;
import io.seedplex.learning.layer.FitModel;
import io.seedplex.learning.layer.LayerPredictions;
import io.seedplex.learning.layer.LayerPredictions.Figure;
import io.seedplex.learning.layer.LearningRequest;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.seeding.distributed.Codecs;
import io.seedplex.tuning.LearningTuning;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every layer's predictions for the items that were held out of learning, joined by person. A
 * <em>case</em> is a person and such an item to which they were <em>exposed</em>: somebody with an
 * arc to them adopted it first. It has a prediction from each layer in which that happened.
 */
final class HeldOutCases implements AutoCloseable {
  /**
   * The heap for one layer's prediction for a person and an item, with its slot in the map that
   * joins the layers, and its scores.
   */
  private static final int BYTES_PER_PREDICTION = 140;

  /** No chance is taken to be nearer than this to 0 or 1, so that log losses stay finite. */
  private static final double MIN_CHANCE = 1e-6;

  final int items;
  final IntArrayList item = new IntArrayList();
  final BitSet adopted = new BitSet();
  private final MemoryBudget.Lease lease;
  private final IntArrayList person = new IntArrayList();
  private final List<LayerPredictions> predictions;
  private final List<int[]> caseOf = new ArrayList<>();

  /**
   * Of the pairs of a person and an item that ended in no adoption, one in this many is sampled. It
   * is a power of two.
   */
  private final int oneIn;

  /**
   * The time from each item's first adoption to its last. Unprompted adoptions are taken to be
   * spread evenly over it.
   */
  private final double[] lifeMillis;

  /**
   * Has the layers predict who adopts the first {@code items} items, which were held out when their
   * strengths were learned.
   */
  HeldOutCases(
      AdoptionLog log, LayerLearners layers, int items, Attribution training, MemoryBudget memory) {
    this.items = items;
    int heldOutPart = LearningTuning.HELD_OUT_ONE_IN - 1;
    long expected = training.exposures() / heldOutPart;
    oneIn =
        (int)
            Long.highestOneBit(
                1
                    + 2
                        * expected
                        / Math.max(
                            LearningTuning.SAMPLED_EXPOSURES,
                            training.exposedAdoptions() / heldOutPart));
    lifeMillis =
        IntStream.range(0, items)
            .mapToDouble(
                each ->
                    1.0 + log.time[log.firstOfItem[each + 1] - 1] - log.time[log.firstOfItem[each]])
            .toArray();
    float[] activity = activityShares(log);
    float[] later = laterAdoptions(log, activity);
    predictions =
        layers.call(layer -> request(log, layers.personOf(layer), activity, later)).stream()
            .map(LayerPredictions::read)
            .toList();
    long count = predictions.stream().mapToLong(LayerPredictions::size).sum();
    lease =
        memory.reserve(
            "testing the fit on %d exposures".formatted(count), BYTES_PER_PREDICTION * count);
    Long2IntOpenHashMap cases = new Long2IntOpenHashMap(Math.toIntExact(count));
    for (int layer = 0; layer < layers.size(); layer++) {
      LayerPredictions own = predictions.get(layer);
      int[] personOf = layers.personOf(layer);
      int[] numbers = new int[own.size()];
      for (int i = 0; i < numbers.length; i++) {
        int exposed = personOf[own.account.getInt(i)];
        numbers[i] =
            cases.computeIfAbsent(((long) exposed << 32) | own.item.getInt(i), key -> size());
        if (numbers[i] == size()) {
          adopted.set(size(), own.adopted.get(i));
          person.add(exposed);
          item.add(own.item.getInt(i));
        }
      }
      caseOf.add(numbers);
    }
  }

  @Override
  public void close() {
    lease.close();
  }

  int size() {
    return item.size();
  }

  /** Returns how many pairs of a person and an item this sampled pair stands for. */
  int weight(int number) {
    return adopted.get(number) ? 1 : oneIn;
  }

  LayerPredictions.Lift lift(int layer) {
    return predictions.get(layer).lift();
  }

  /**
   * Returns, for each pair of a person and an item, the chance of an adoption under the learned
   * strengths. {@code models} has each layer's model.
   */
  double[] learnedChances(List<FitModel> models, float[] unprompted) {
    return chances(
        number -> unprompted[person.getInt(number)],
        layer ->
            switch (models.get(layer)) {
              case IC -> Figure.MISSED_BY_IC;
              case LT -> Figure.MISSED_BY_LT;
              case NO_INFLUENCE -> null;
            });
  }

  /**
   * Is like {@link #learnedChances}, under the settings that the layers had before learning. With
   * those, nobody adopts unprompted.
   */
  double[] formerChances() {
    return chances(number -> 0, layer -> Figure.MISSED_BY_FORMER);
  }

  /**
   * Returns, for each held-out item, by how much the log-likelihood of what people did with it
   * rises if one layer is LT and not IC. The other layers are taken as IC.
   *
   * <p>The likelihood is that of the time of each adoption. Scoring only whether people adopted
   * would favour IC whatever the truth, because an adopter's count of earlier adopters stops at the
   * adoption, while that of somebody who never adopts keeps growing.
   */
  double[] gainOfLt(int layer, float[] unprompted) {
    double[] otherHazard = new double[size()];
    adopted.stream()
        .forEach(
            number ->
                otherHazard[number] =
                    unprompted[person.getInt(number)] / lifeMillis[item.getInt(number)]);
    for (int other = 0; other < predictions.size(); other++) {
      LayerPredictions own = predictions.get(other);

      for (int i = own.adopted.nextSetBit(0);
          other != layer && i >= 0;
          i = own.adopted.nextSetBit(i + 1)) {
        otherHazard[caseOf.get(other)[i]] +=
            own.get(Figure.DENSITY_IC, i) / Math.max(MIN_CHANCE, own.get(Figure.SURVIVAL_IC, i));
      }
    }
    double[] gains = new double[items];
    LayerPredictions own = predictions.get(layer);
    for (int i = 0; i < own.size(); i++) {
      int number = caseOf.get(layer)[i];
      double underIc = Math.max(MIN_CHANCE, own.get(Figure.SURVIVAL_IC, i));
      double underLt = own.get(Figure.SURVIVAL_LT, i);
      if (adopted.get(number)) {
        underIc = underIc * otherHazard[number] + own.get(Figure.DENSITY_IC, i);
        underLt = underLt * otherHazard[number] + own.get(Figure.DENSITY_LT, i);
      }
      gains[item.getInt(number)] += weight(number) * StrictMath.log(underLt / underIc);
    }
    return gains;
  }

  /**
   * Returns what one pair of a person and an item adds to the summed log loss, if an adoption was
   * predicted with this chance.
   */
  double logLoss(int number, double chance) {
    return -weight(number) * StrictMath.log(adopted.get(number) ? chance : 1 - chance);
  }

  private double[] chances(IntToDoubleFunction unprompted, IntFunction<@Nullable Figure> missedIn) {
    double[] missed = new double[size()];
    Arrays.setAll(missed, number -> 1 - unprompted.applyAsDouble(number));
    for (int layer = 0; layer < predictions.size(); layer++) {
      Figure figure = missedIn.apply(layer);
      int[] numbers = caseOf.get(layer);
      for (int i = 0; figure != null && i < numbers.length; i++) {
        missed[numbers[i]] *= predictions.get(layer).get(figure, i);
      }
    }
    return Arrays.stream(missed)
        .map(each -> Math.max(MIN_CHANCE, Math.min(1 - MIN_CHANCE, 1 - each)))
        .toArray();
  }

  /** Returns each person's share of the adoptions of the items that are not held out. */
  private float[] activityShares(AdoptionLog log) {
    int[] counts = log.activity(items);
    double total =
        log.size() - log.firstOfItem[items] + LearningTuning.EAGERNESS_PRIOR * counts.length;
    float[] shares = new float[counts.length];
    for (int each = 0; each < counts.length; each++) {
      shares[each] = (float) ((counts[each] + LearningTuning.EAGERNESS_PRIOR) / total);
    }
    return shares;
  }

  /**
   * Counts, for each adoption of a held-out item, the strictly later adoptions of that item. Nobody
   * adopts twice, so each of those is divided by the summed {@code activity} of the people who had
   * not adopted before it.
   */
  private float[] laterAdoptions(AdoptionLog log, float[] activity) {
    float[] later = new float[log.firstOfItem[items]];
    for (int each = 0; each < items; each++) {
      int end = log.firstOfItem[each + 1];
      double open = 1;
      for (int adoption = log.firstOfItem[each]; adoption < end; adoption++) {
        open -= activity[log.person[adoption]];
      }
      double sum = 0;
      for (int adoption = end - 1; adoption >= log.firstOfItem[each]; adoption--) {
        boolean tied = adoption + 1 < end && log.time[adoption] == log.time[adoption + 1];
        later[adoption] = tied ? later[adoption + 1] : (float) sum;
        open = Math.max(0, open) + activity[log.person[adoption]];
        sum += 1 / open;
      }
    }
    return later;
  }

  private ByteWriter request(AdoptionLog log, int[] personOf, float[] activity, float[] later) {
    FloatArrayList ofAccounts = new FloatArrayList();
    FloatArrayList ofEntries = new FloatArrayList();
    for (int adopter : personOf) {
      ofAccounts.add(activity[adopter]);
      for (int i = log.firstOfPerson[adopter];
          i < log.firstOfPerson[adopter + 1] && log.byPerson[i] < later.length;
          i++) {
        ofEntries.add(later[log.byPerson[i]]);
      }
    }
    ByteWriter out = LearningRequest.PREDICT.begin().varLong(items).varLong(oneIn - 1);
    Codecs.ints(
        out, Arrays.stream(personOf).map(each -> HashCommon.mix(each) & (oneIn - 1)).toArray());
    return Codecs.floats(Codecs.floats(out, ofAccounts.toFloatArray()), ofEntries.toFloatArray());
  }
}
