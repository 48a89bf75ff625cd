package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;

/**
 * The encoding of a list of accounts that passes between a layer and the coordinator. Each entry
 * belongs to a numbered sample, which is a reverse-reachable set or a simulation. It may also carry
 * a label that says at which depth or round the account was reached.
 */
final class AccountBatch {
  private AccountBatch() {}

  static final class Writer {
    private final ByteWriter out = new ByteWriter();
    private final boolean labelled;
    private int sample;

    Writer(boolean labelled) {
      this.labelled = labelled;
    }

    void add(int sample, int account, long label) {
      // The low bit says that the entry belongs to another set or simulation than the previous
      // entry, in which case the difference of their numbers follows.
      out.varLong(2L * account + (sample == this.sample ? 0 : 1));
      if (sample != this.sample) {
        out.zigZag(sample - this.sample);
        this.sample = sample;
      }
      if (labelled) {
        out.varLong(label);
      }
    }

    byte[] toArray() {
      return out.toArray();
    }
  }

  /** A cursor over the entries. It is at the first entry as soon as it is created. */
  static final class Reader {
    /** The value of {@link #sample} after the last entry. */
    static final int END = Integer.MAX_VALUE;

    private final ByteReader in;
    private final boolean labelled;
    private int sample;
    private int account;
    private long label;

    Reader(byte[] bytes, boolean labelled) {
      in = new ByteReader(bytes);
      this.labelled = labelled;
      advance();
    }

    int sample() {
      return sample;
    }

    int account() {
      return account;
    }

    long label() {
      return label;
    }

    void advance() {
      if (!in.hasMore()) {
        sample = END;
        return;
      }
      long first = in.varLong();
      account = (int) (first >>> 1);
      sample += (first & 1) == 0 ? 0 : (int) in.zigZag();
      label = labelled ? in.varLong() : 0;
    }
  }
}
