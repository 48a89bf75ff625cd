package io.seedplex.stream.store;

import io.seedplex.bytes.ByteReader;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.Ageing;
import io.seedplex.stream.batch.EdgeChangeWriter;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.stream.IntStream;

/** Applies chunks of an {@link EdgeChangeWriter} to a table. */
final class EdgeChangeReplay {
  private final Ageing ageing;
  private final EdgeChangeWriter.Entry entry = new EdgeChangeWriter.Entry();
  private EdgeTable table;
  private EdgeChanges changes = new EdgeChanges();

  EdgeChangeReplay(EdgeTable table, Ageing ageing) {
    this.table = table;
    this.ageing = ageing;
  }

  void add(ByteReader chunk) {
    while (chunk.hasMore()) {
      entry.read(chunk);
      if (entry.dropsErased()) {
        dropErased(entry.source(), entry.targetBytes());
      } else {
        entry.addTo(changes);
      }
    }
  }

  EdgeTable table() {
    table = changes.applyTo(table, ageing);
    changes = new EdgeChanges();
    return table;
  }

  private void dropErased(String prefix, ByteReader marked) {
    String idSpace = marked.string();
    LongSet digests = new LongOpenHashSet();
    while (marked.hasMore()) {
      digests.add(marked.fixedLong());
    }
    ErasureDigests marks = new ErasureDigests();
    SortedIds ids = table().accounts();
    IntStream.range(0, ids.size())
        .mapToObj(ids::get)
        .filter(
            id ->
                id.startsWith(prefix)
                    && digests.contains(
                        ErasureDigests.inSpace(idSpace, marks.hash(id.substring(prefix.length())))))
        .forEach(changes::drop);
  }
}
