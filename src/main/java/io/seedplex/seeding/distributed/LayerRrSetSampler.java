package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetSampler;
import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.execution.ObjectPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One layer's side of drawing reverse-reachable sets across instances. {@link PartialRrSets} is the
 * other side. A request says at which people each set enters the layer, and the response lists
 * everyone whom live arcs lead back to from there. Nothing is kept between requests, because a set
 * that enters again gets the same random draws.
 */
record LayerRrSetSampler(long key, int hops, PersonSet sentinels) {

  /**
   * Answers a request to extend reverse-reachable sets through this layer. After its header, the
   * request has several {@link AccountBatch} lists of people to start from, and the response has
   * one list of the people found for each of those lists.
   */
  static void answer(ByteReader in, LocalSampler layer, ByteWriter out) {
    long key = in.fixedLong();
    int hops = in.varInt();
    var request = new LayerRrSetSampler(key, hops, new PersonSet(layer.people(), Codecs.ints(in)));
    List<byte[]> batches = new ArrayList<>();
    while (in.hasMore()) {
      batches.add(in.bytes());
    }
    ObjectPool<RrSetSampler> pool = new ObjectPool<>(layer.rrSetSamplers());
    List<byte[]> found =
        layer.workers().map(batches.size(), pool, (each, i) -> request.grow(batches.get(i), each));
    found.forEach(out::bytes);
  }

  private byte[] grow(byte[] batch, RrSetSampler sampler) {
    boolean hasHopLimit = hops != Cascade.NO_HOP_LIMIT;
    AccountBatch.Reader in = new AccountBatch.Reader(batch, hasHopLimit);
    AccountBatch.Writer out = new AccountBatch.Writer(hasHopLimit);
    LongArrayList entries = new LongArrayList();
    while (in.sample() != AccountBatch.Reader.END) {
      int set = in.sample();
      entries.clear();
      for (; in.sample() == set; in.advance()) {
        entries.add((in.label() << 32) | in.account());
      }
      Arrays.sort(entries.elements(), 0, entries.size());
      grow(set, entries, sampler, out);
    }
    return out.toArray();
  }

  /**
   * Grows one set by breadth-first search. Each of {@code entries} is a depth (the hops from where
   * the set started) and a person in one long, sorted by depth, and that person joins the search at
   * that depth.
   */
  private void grow(int set, LongArrayList entries, RrSetSampler sampler, AccountBatch.Writer out) {
    sampler.clear();
    IntArrayList members = sampler.members();
    int next = 0;
    for (int depth = 0; next < entries.size() || (sampler.canGrow() && depth < hops); depth++) {
      for (; next < entries.size() && entries.getLong(next) >>> 32 == depth; next++) {
        sampler.add((int) entries.getLong(next));
      }
      int known = members.size();
      int sentinel = sampler.grow(KeyedRandom.key(key, set), sentinels);
      if (sentinel != RrSetSampler.NO_SENTINEL) {
        out.add(set, sentinel, depth + 1);
        return;
      }
      for (int i = known; i < members.size(); i++) {
        out.add(set, members.getInt(i), depth + 1);
      }
    }
  }
}
