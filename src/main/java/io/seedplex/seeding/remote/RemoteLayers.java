package io.seedplex.seeding.remote;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.network.LayerFacts;
import io.seedplex.diffusion.network.Places;
import io.seedplex.diffusion.work.Crew;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A job's layers, compiled by their owners and ready for questions. */
public final class RemoteLayers implements AutoCloseable {
  private final List<Line> lines;
  private final Places places;
  private final Crew crew;
  private List<LayerFacts> facts = List.of();

  /** The way to one layer's {@link LayerSession}. */
  public interface Line {
    CompletableFuture<byte[]> ask(byte[] question);
  }

  public RemoteLayers(List<Line> lines, Places places, Crew crew) {
    this.lines = lines;
    this.places = places;
    this.crew = crew;
  }

  /** Has each layer compiled, with the fixed thresholds of its accounts. */
  public void open(IntFunction<double[]> thresholds) {
    facts =
        ask(layer -> opening(layer, thresholds.apply(layer))).stream().map(Wire::facts).toList();
  }

  Places places() {
    return places;
  }

  public List<LayerFacts> facts() {
    return facts;
  }

  /** Solves every layer on its own, all at once. */
  public List<LayerTask.Outcome> solve(LayerTask task, DoubleConsumer progress) {
    List<CompletableFuture<byte[]>> answers =
        send(layer -> task.write(Question.SOLVE.begin(), this, layer));
    List<LayerTask.Outcome> outcomes = new ArrayList<>();
    for (int layer = 0; layer < answers.size(); layer++) {
      progress.accept((double) layer / answers.size());
      ByteReader in = new ByteReader(crew.await(answers.get(layer)));
      outcomes.add(LayerTask.Outcome.read(in, places.personOf(layer)));
    }
    return outcomes;
  }

  /** Frees the owners' memory, and waits until it is free. */
  @Override
  public void close() {
    ask(layer -> Question.CLOSE.begin());
  }

  Crew crew() {
    return crew;
  }

  int size() {
    return lines.size();
  }

  /**
   * One round trip to all layers. A layer whose question is null is left in peace, and says
   * nothing.
   */
  List<ByteReader> ask(IntFunction<@Nullable ByteWriter> question) {
    return send(question).stream().map(answer -> new ByteReader(crew.await(answer))).toList();
  }

  /** What a layer calls each of some people; -1 for those who are not in it. */
  IntStream accountsOf(int[] people, int layer) {
    return Arrays.stream(people).map(person -> firstAccount(person, layer));
  }

  /** What a layer calls those of some people who are in it. */
  BitSet accountsOf(BitSet people, int layer) {
    return accounts(layer, people::get);
  }

  /** Passes a person on to each of their layers but {@code from}. */
  void forward(int person, int from, Entries.Writer[] layers, int group, long label) {
    for (int place = places.first(person), last = -1; place < places.first(person + 1); place++) {
      if (places.layer(place) != last && places.layer(place) != from) {
        last = places.layer(place);
        layers[last].add(group, places.account(place), label);
      }
    }
  }

  private List<CompletableFuture<byte[]>> send(IntFunction<@Nullable ByteWriter> question) {
    List<CompletableFuture<byte[]>> answers = new ArrayList<>();
    for (int layer = 0; layer < lines.size(); layer++) {
      crew.check();
      ByteWriter out = question.apply(layer);
      answers.add(
          out == null
              ? CompletableFuture.completedFuture(new byte[0])
              : lines.get(layer).ask(out.toArray()));
    }
    return answers;
  }

  private ByteWriter opening(int layer, double[] thresholds) {
    int[] personOf = places.personOf(layer);
    IntArrayList siblings = new IntArrayList();
    for (int account = 0; account < personOf.length; account++) {
      int first = firstAccount(personOf[account], layer);
      if (first != account) {
        siblings.add(account);
        siblings.add(first);
      }
    }
    ByteWriter out = Question.OPEN.begin().number(lines.size());
    Wire.doubles(Wire.ints(out, siblings.toIntArray()), thresholds);
    Wire.bits(out, accounts(layer, places::isOverlapping));
    return Wire.bits(out, accounts(layer, person -> places.layer(places.first(person)) != layer));
  }

  private BitSet accounts(int layer, IntPredicate ofPerson) {
    int[] personOf = places.personOf(layer);
    BitSet accounts = new BitSet(personOf.length);
    for (int account = 0; account < personOf.length; account++) {
      if (ofPerson.test(personOf[account]) && firstAccount(personOf[account], layer) == account) {
        accounts.set(account);
      }
    }
    return accounts;
  }

  private int firstAccount(int person, int layer) {
    for (int place = places.first(person); place < places.first(person + 1); place++) {
      if (places.layer(place) == layer) {
        return places.account(place);
      }
    }
    return -1;
  }
}
