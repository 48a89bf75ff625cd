package io.seedplex.files;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.Attributes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Reads the tables of links and attributes, once the layers are known. */
final class IdentityFiles {
  private final Map<String, Layer> layers;
  private final LongConsumer progress;
  private final EdgeChanges links = new EdgeChanges();
  private final EdgeChanges attributes = new EdgeChanges();
  private final IdentityWriter writer = new IdentityWriter(links, attributes);

  /** {@code layers} are in the order of the inputs. */
  IdentityFiles(Map<String, Layer> layers, LongConsumer progress) {
    this.layers = layers;
    this.progress = progress;
  }

  FileReport overlaps(InputFile source) {
    FileLog log = source.newLog();
    UnknownIdCheck strangers = new UnknownIdCheck(layers, log);
    BiConsumer<AccountId, AccountId> link =
        (a, b) -> {
          log.count("links from an id to itself, dropped", a.equals(b) ? 1 : 0);
          strangers.check(a);
          strangers.check(b);
          writer.link(a, b);
        };
    long rows = read(source, log, file -> new OverlapTable(file, layers, link).read());
    strangers.report();
    strangers.reportBusiest();
    return new FileReport(source.path().toString(), "overlaps", rows, log.notes());
  }

  FileReport accounts(InputFile source) {
    FileLog log = source.newLog();
    UnknownIdCheck strangers = new UnknownIdCheck(layers, log);
    String layer =
        source.layer() == null && layers.size() == 1
            ? layers.keySet().iterator().next()
            : source.layer();
    Set<AccountId> described = new HashSet<>();
    BiConsumer<AccountId, Attributes> set =
        (account, values) -> {
          strangers.check(account);
          log.count(
              "further rows for an id, whose tags add up and whose last numbers are kept",
              described.add(account) ? 0 : 1);
          writer.patch(account, values, List.of());
        };
    long rows = read(source, log, file -> new AccountTable(file, layers.keySet()).read(layer, set));
    strangers.report();
    return new FileReport(source.path().toString(), "accounts", rows, log.notes());
  }

  FileReport erasures(InputFile source, List<ErasureMark> erasures) {
    FileLog log = new FileLog(source.path().toString(), false);
    long rows = read(source, log, file -> ErasureTable.read(file, erasures));
    return new FileReport(source.path().toString(), "erasures", rows, log.notes());
  }

  Identities build() {
    return new Identities(
        links.applyTo(EdgeTable.EMPTY, Ageing.NONE),
        attributes.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  private long read(InputFile source, FileLog log, Function<TextFile, Long> reader) {
    long rows = TextFile.read(source.path(), source.options(), log, progress, reader);
    if (rows == 0) {
      log.note("it has no rows");
    }
    return rows;
  }
}
