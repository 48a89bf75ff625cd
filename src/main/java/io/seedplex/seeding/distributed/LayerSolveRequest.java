package io.seedplex.seeding.distributed;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.registry.Solvers;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each layer is to solve on its own.
 *
 * @param algorithm a command's {@code layerAlgorithm}
 */
public record LayerSolveRequest(
    Constraints constraints,
    long key,
    String algorithm,
    Command.Estimator estimator,
    @Nullable Double epsilon,
    @Nullable Integer simulations) {

  /** A layer's picks, how it estimated them, and what it has to warn of. */
  public record Response(RankedSeeds picks, Command.Estimator estimator, List<String> warnings) {
    ByteWriter write(ByteWriter out) {
      Codecs.doubles(Codecs.ints(out, picks.people()), picks.gains());
      out.oneByte(estimator.ordinal()).varLong(warnings.size());
      warnings.forEach(out::string);
      return out;
    }

    static Response read(ByteReader in, int[] personOf) {
      int[] people = Arrays.stream(Codecs.ints(in)).map(account -> personOf[account]).toArray();
      return new Response(
          new RankedSeeds(people, Codecs.doubles(in)),
          Command.Estimator.values()[in.oneByte()],
          IntStream.range(0, in.varInt()).mapToObj(i -> in.string()).toList());
    }
  }

  /** Writes one layer's part of the task. */
  ByteWriter write(ByteWriter out, LayerClient layers, int layer) {
    Codecs.ints(
        out, layers.accountsOf(constraints.included(), layer).filter(a -> a >= 0).toArray());
    Codecs.bits(out, layers.accountsOf(constraints.eligible(), layer));
    Codecs.bits(out, layers.accountsOf(constraints.audience(), layer));
    Codecs.flag(out.varLong(constraints.maxPicks()), constraints.fillAll());
    int[] priced = constraints.hasBudget() ? layers.accountIndex().personOf(layer) : new int[0];
    Codecs.doubles(out, Arrays.stream(priced).mapToDouble(constraints::cost).toArray());
    out.varDouble(constraints.budget()).varLong(constraints.hops());
    out.fixedLong(KeyedRandom.key(key, layer)).string(algorithm).oneByte(estimator.ordinal());
    return out.varDouble(requireNonNullElse(epsilon, 0.0))
        .varLong(requireNonNullElse(simulations, 0));
  }

  static LayerSolveRequest read(ByteReader in) {
    Constraints constraints =
        new Constraints(
            Codecs.ints(in),
            Codecs.bits(in),
            Codecs.bits(in),
            in.varInt(),
            Codecs.flag(in),
            Codecs.doubles(in),
            in.varDouble(),
            in.varInt());
    long key = in.fixedLong();
    String algorithm = in.string();
    Command.Estimator estimator = Command.Estimator.values()[in.oneByte()];
    double epsilon = in.varDouble();
    int simulations = in.varInt();
    return new LayerSolveRequest(
        constraints,
        key,
        algorithm,
        estimator,
        epsilon == 0 ? null : epsilon,
        simulations == 0 ? null : simulations);
  }

  /** Solves it in the layer that it was read for. */
  Response solve(CompiledMultiplex layer, long memoryBytes) {
    Sampler sampler = new LocalSampler(layer);
    Set<String> warnings = new LinkedHashSet<>();
    Solver solver = Solvers.select(algorithm, estimator, sampler.traits().reversible());
    if (!algorithm.equals(Solvers.AUTO) && !algorithm.equals(solver.name())) {
      warnings.add(algorithm + " needs reverse samples, so " + solver.name() + " ran in its place");
    }
    Solution solution =
        solver.solve(
            new SolverInput(
                sampler,
                constraints,
                key,
                epsilon,
                simulations,
                layer.workers(),
                memoryBytes,
                warnings::add));
    return new Response(solution.picks(), solution.estimator(), List.copyOf(warnings));
  }
}
