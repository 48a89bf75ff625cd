package io.seedplex.compatibility;

import io.seedplex.files.ManifestWriter;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.wire.Export;
import io.seedplex.kafka.wire.Parcel;
import io.seedplex.model.InputException;
import io.seedplex.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import org.apache.kafka.common.utils.Utils;

/** Writes the {@link Sample} of this version, unless it has one. Run it in the project's root. */
public final class WriteSample {
  private WriteSample() {}

  public static void main(String[] args) throws IOException {
    Path folder = Sample.ROOT.resolve(Version.CURRENT);
    Path scratch = Files.createTempDirectory("seedplex-sample");
    int exit = 0;
    try {
      write(folder, scratch);
      System.err.println("Wrote " + folder);
    } catch (InputException e) {
      System.err.println(e.getMessage());
      exit = 2;
    } finally {
      Utils.delete(scratch.toFile());
    }
    System.exit(exit);
  }

  static void write(Path folder, Path scratch) throws IOException {
    if (!Files.isRegularFile(Path.of("pom.xml"))) {
      throw new InputException("run this in the project's root folder");
    }
    if (Files.exists(folder)) {
      throw new InputException(
          folder
              + " exists, and a release's sample is never written again; raise the version in pom.xml");
    }
    Files.createDirectories(folder);
    boolean whole = false;
    try {
      writeRecords(folder, scratch);
      SortedSet<String> names = Names.today(scratch);
      names.addAll(Names.metrics(DataDirs.write(scratch, folder.resolve(Sample.DATA_DIR))));
      Files.writeString(folder.resolve(Sample.NAMES), String.join("\n", names) + "\n");
      whole = true;
    } finally {
      if (!whole) {
        Utils.delete(folder.toFile());
      }
    }
  }

  private static void writeRecords(Path folder, Path scratch) throws IOException {
    try (Replica replica = new Replica(scratch)) {
      Entry.write(Story.tell(replica), folder.resolve(Sample.STORES));
      Entry.write(replica.records(), folder.resolve(Sample.TOPICS));
      ManifestWriter.write(exported(replica.on(Topic.EXPORTS)), folder.resolve(Sample.EXPORT));
      Files.writeString(folder.resolve(Sample.FINGERPRINT), replica.fingerprint() + "\n");
    }
  }

  /** The graph in the records of the story's export. */
  static Multiplex exported(List<Entry> records) {
    Parcel.Assembler assembler = new Parcel.Assembler();
    Export export = new Export("export");
    return records.stream()
        .map(record -> assembler.add(record.valueBytes()))
        .filter(Objects::nonNull)
        .map(export::add)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow();
  }
}
