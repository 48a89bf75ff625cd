package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;

/**
 * People in numbered groups, which are sets or worlds, as they pass between layers. Each may carry
 * a label that says when they were reached.
 */
final class AccountBatch {
  private AccountBatch() {}

  static final class Writer {
    private final ByteWriter out = new ByteWriter();
    private final boolean labelled;
    private int group;

    Writer(boolean labelled) {
      this.labelled = labelled;
    }

    void add(int group, int account, long label) {
      // The low bit says that the entry starts another group.
      out.varLong(2L * account + (group == this.group ? 0 : 1));
      if (group != this.group) {
        out.zigZag(group - this.group);
        this.group = group;
      }
      if (labelled) {
        out.varLong(label);
      }
    }

    byte[] toArray() {
      return out.toArray();
    }
  }

  /** Stands at the first entry once it is made. */
  static final class Reader {
    /** The group after the last entry. */
    static final int END = Integer.MAX_VALUE;

    private final ByteReader in;
    private final boolean labelled;
    private int group;
    private int account;
    private long label;

    Reader(byte[] bytes, boolean labelled) {
      in = new ByteReader(bytes);
      this.labelled = labelled;
      advance();
    }

    int group() {
      return group;
    }

    int account() {
      return account;
    }

    long label() {
      return label;
    }

    void advance() {
      if (!in.hasMore()) {
        group = END;
        return;
      }
      long first = in.varLong();
      account = (int) (first >>> 1);
      group += (first & 1) == 0 ? 0 : (int) in.zigZag();
      label = labelled ? in.varLong() : 0;
    }
  }
}
