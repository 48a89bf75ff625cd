package io.seedplex.files;

import static io.seedplex.files.ArchiveFixtures.pack;
import static io.seedplex.files.ArchiveFixtures.table;
import static io.seedplex.files.GraphFixtures.edges;
import static io.seedplex.files.GraphFixtures.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.model.InputException;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compression, archives, and folders of parts. */
class PackedInputsTest {
  @TempDir Path dir;

  /** Writes a folder from names and texts in turn. */
  private Path folder(String... files) throws IOException {
    Path folder = Files.createTempDirectory(dir, "").resolve("net");
    for (int i = 0; i < files.length; i += 2) {
      Path file = folder.resolve(files[i]);
      Files.createDirectories(file.getParent());
      Files.writeString(file, files[i + 1].replace('\'', '"'));
    }
    return folder;
  }

  @ParameterizedTest
  @CsvSource({
    "zip, zip",
    "tar, tar",
    "bzip2, bz2",
    "zstd, zst",
    "tar gz, tgz",
    "tar bzip2, tar.bz2",
    "gz zip tar, tar"
  })
  void aPackedFileReadsAsThePlainOneAndKeepsItsName(String packings, String extension)
      throws IOException {
    for (String name : List.of("edges.csv", "edges-duckdb.parquet", "edges-openpyxl.xlsx")) {
      byte[] packed = pack(packings, name, Files.readAllBytes(table(name)));
      ReadResult result = read(GraphFixtures.write(dir, "net.csv." + extension, packed));

      assertThat(edges(result)).isEqualTo(edges(read(table("edges.csv"))));
      assertThat(result.multiplex().layers().get(0).name()).isEqualTo("net");
      assertThatThrownBy(
              () ->
                  read(
                      GraphFixtures.write(
                          dir,
                          "cut",
                          Arrays.copyOf(
                              packed, packings.endsWith("tar") ? 600 : packed.length - 30))))
          .hasMessageContaining("damaged or cut short");
    }
  }

  @Test
  void anArchiveMayHoldNotesBesideItsOneFile() throws IOException {
    byte[] junk = "x y\n".getBytes(UTF_8);
    byte[] zip =
        ArchiveFixtures.zip(
            Map.of(
                "d/a.sif",
                "a knows b".getBytes(UTF_8),
                "d/README.txt",
                junk,
                "__MACOSX/d/._a.sif",
                junk));

    assertThat(edges(read(GraphFixtures.write(dir, "d.zip", zip)))).containsExactly("a>b");
  }

  @Test
  void partsAreOneTableInTheOrderOfTheirNumbers() throws IOException {
    Path folder =
        folder(
            "_SUCCESS",
            "",
            ".part-2.csv.crc",
            "x",
            "part-0.csv",
            "",
            "part-1.csv",
            "src,dst,weight",
            "part-2.csv",
            "src,dst,weight\na,b,2",
            "part-10.csv",
            "\uFEFF'src','dst','weight'\r\na,b,10\r\n",
            "part-11.csv",
            "b,c,1");

    assertThat(edges(read(folder))).containsExactly("a>b 10.0", "b>c");
    assertThat(read(folder).multiplex().layers().get(0).name()).isEqualTo("net");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"src,dst\\na,b|src,dst\\nb,c", "{'src':'a','dst':'b'}|{'dst':'c','src':'b'}"})
  void foldersThatNameAColumnGiveItsValues(String first, String second) throws IOException {
    Path folder =
        folder(
            "layer=e%20mail/0.txt",
            first.replace("\\n", "\n"), "layer=work/0.txt", second.replace("\\n", "\n"));

    assertThat(read(folder).multiplex().layers())
        .extracting(layer -> layer.name() + edges(layer))
        .containsExactly("e mail[a>b]", "work[b>c]");
  }

  @Test
  void aLaterPartCanSettleTheOrderOfDates() throws IOException {
    Path folder =
        folder(
            "0.csv",
            "from,to,date\na,b,1/2/1970",
            "1.csv",
            "from,to,date\nb,c,1/13/1970",
            "2.csv",
            "from,to,date");

    assertThat(edges(read(folder))).containsExactly("a>b @86400000", "b>c @1036800000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "edges.csv|a,b|nodes.csv|a,x|not the parts of one table",
        "edges.tsv|a,b|_SUCCESS|x|neither multiplex.json nor numbered parts",
        "0.csv|src,dst\\na,b|1.csv|dst,src\\na,b|\"1.csv\", line 1: its header is not that of the first",
        "0.csv|src,dst\\na,b|1.csv|src,dst\\na,b\\nc|\"1.csv\", line 3: target is empty",
        "0.json|{'src':1,'dst':2}|1.json|{'src':1,'dst':2,'weight':3}|\"weight\", which the first part lacks",
        "0.sif|a knows b|1.sif|b knows c|only a table can be in several parts",
        "0.csv|a,b|_delta_log/0.json|{}|deleted rows",
        "0.csv|a,b|_temporary/1.csv|b,c|has not finished"
      })
  void aFolderThatIsNotOneWholeTableIsRefused(
      String first, String firstText, String second, String secondText, String cause)
      throws IOException {
    Path folder =
        folder(first, firstText.replace("\\n", "\n"), second, secondText.replace("\\n", "\n"));

    assertThatThrownBy(() -> read(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, .xls",
    "4f52430a06, ORC",
    "4152524f57310000, Feather",
    "80049500, pickle",
    "377abcaf271c, 7z",
    "fd377a585a00, xz",
    "4f626a01, Avro"
  })
  void aFormatThatIsNotReadIsNamedByItsContent(String start, String format) throws IOException {
    byte[] bytes = Arrays.copyOf(HexFormat.of().parseHex(start), 64);

    for (byte[] file : List.of(bytes, pack("zip", "a.csv", bytes))) {
      assertThatThrownBy(() -> read(GraphFixtures.write(dir, "a.csv", file)))
          .message()
          .contains(format)
          .containsPattern("save|unpack");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "META-INF/manifest.xml, .ods",
    "xl/workbook.bin, .xlsb",
    "out/multiplex.json, unpack it"
  })
  void aZipFileOfAnotherFormatIsNamedByItsEntries(String entry, String cause) throws IOException {
    Path file = GraphFixtures.write(dir, "a.xlsx", pack("zip", entry, new byte[1]));

    assertThatThrownBy(() -> read(file)).hasMessageContaining(cause);
  }

  @Test
  void aProgramWithoutTheOptionalLibrariesIsToldWhichToAdd() throws Exception {
    byte[] csv = Files.readAllBytes(table("edges.csv"));
    Map<Path, String> needs =
        Map.of(
            GraphFixtures.write(dir, "a.gz", pack("gz", "", csv)), "",
            GraphFixtures.write(dir, "a.jsonl", "{\"from\":1,\"to\":2}"), "",
            GraphFixtures.write(dir, "a.zst", pack("zstd", "", csv)), "com.github.luben:zstd-jni",
            GraphFixtures.write(dir, "a.bz2", pack("bzip2", "", csv)),
                "org.apache.commons:commons-compress",
            table("edges-openpyxl.xlsx"), "org.apache.commons:commons-compress",
            table("edges-duckdb.parquet"), "org.apache.parquet:parquet-column");

    assertNeeds("", needs);
    assertNeeds(
        "|parquet-|slf4j-api",
        Map.of(
            table("edges-gzip-int96.parquet"),
            "",
            table("edges-pandas-index.parquet"),
            "org.xerial.snappy:snappy-java"));
  }

  /** Reads each file with only the required libraries, and those that {@code more} matches. */
  private static void assertNeeds(String more, Map<Path, String> needs) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (!entry.endsWith(".jar")
          || Path.of(entry)
              .getFileName()
              .toString()
              .matches("(jackson-|fastutil|hash4j" + more + ").*")) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader library =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method read =
          library.loadClass(MultiplexReader.class.getName()).getMethod("read", Path[].class);
      for (Map.Entry<Path, String> need : needs.entrySet()) {
        Object inputs = new Path[] {need.getKey()};
        if (need.getValue().isEmpty()) {
          assertThat(read.invoke(null, inputs)).isNotNull();
        } else {
          assertThatThrownBy(() -> read.invoke(null, inputs))
              .cause()
              .hasMessageContaining("needs " + need.getValue());
        }
      }
    }
  }
}
