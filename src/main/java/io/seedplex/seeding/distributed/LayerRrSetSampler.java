package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetSampler;
import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.execution.ObjectPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A layer's half of drawing reverse-reachable sets across instances. It is told where each set
 * enters the layer, and answers with everyone whom it leads to there. It keeps nothing: a set that
 * comes back meets the same random numbers.
 */
record LayerRrSetSampler(CompiledMultiplex multiplex, long key, int hops, PersonSet stops) {
  static LayerRrSetSampler read(ByteReader in, CompiledMultiplex multiplex) {
    return new LayerRrSetSampler(
        multiplex,
        in.fixedLong(),
        in.varInt(),
        new PersonSet(multiplex.accountIndex().people(), Codecs.ints(in)));
  }

  /** The rest of the question is slices of sets, and so is the answer. */
  void answer(ByteReader in, ByteWriter out) {
    List<byte[]> slices = new ArrayList<>();
    while (in.hasMore()) {
      slices.add(in.bytes());
    }
    ObjectPool<RrSetSampler> samplers = new ObjectPool<>(multiplex.samplers());
    multiplex
        .workers()
        .map(slices.size(), i -> samplers.borrow(sampler -> grow(slices.get(i), sampler)))
        .forEach(out::bytes);
  }

  private byte[] grow(byte[] slice, RrSetSampler sampler) {
    boolean timed = hops != Cascade.NO_HOP_LIMIT;
    AccountBatch.Reader in = new AccountBatch.Reader(slice, timed);
    AccountBatch.Writer out = new AccountBatch.Writer(timed);
    LongArrayList doors = new LongArrayList();
    while (in.group() != AccountBatch.Reader.END) {
      int set = in.group();
      doors.clear();
      for (; in.group() == set; in.advance()) {
        doors.add((in.label() << 32) | in.account());
      }
      Arrays.sort(doors.elements(), 0, doors.size());
      grow(set, doors, sampler, out);
    }
    return out.toArray();
  }

  /** {@code doors} are the depth and the person of each entry, nearest first. */
  private void grow(int set, LongArrayList doors, RrSetSampler sampler, AccountBatch.Writer out) {
    sampler.clear();
    IntArrayList members = sampler.members();
    int door = 0;
    for (int depth = 0; door < doors.size() || (sampler.canGrow() && depth < hops); depth++) {
      for (; door < doors.size() && doors.getLong(door) >>> 32 == depth; door++) {
        sampler.add((int) doors.getLong(door));
      }
      int known = members.size();
      int stop = sampler.grow(KeyedRandom.key(key, set), stops);
      if (stop != RrSetSampler.NO_STOP) {
        out.add(set, stop, depth + 1);
        return;
      }
      for (int i = known; i < members.size(); i++) {
        out.add(set, members.getInt(i), depth + 1);
      }
    }
  }
}
