package io.seedplex.files;

import static io.seedplex.files.GraphFixtures.edges;
import static io.seedplex.files.GraphFixtures.notes;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.graph.Layer;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeListTest {
  private static final String ASSUMED_DIRECTION = "influence assumed to run from source to target";
  private static final String CLEAN =
      "source\ttarget\tweight\nann\tbo\t0.5\nbo\tZoë\t2\nZoë\t007\t1250.75\n";
  private static final List<String> EDGES = List.of("Zoë>007 1250.75", "ann>bo 0.5", "bo>Zoë 2.0");

  @TempDir Path dir;

  private ReadResult read(String text) {
    return read("{}", text);
  }

  private ReadResult read(String options, String text) {
    return GraphFixtures.read(options, GraphFixtures.write(dir, "fans.txt", text));
  }

  private void assertRefused(String text, String... parts) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("fans.txt")
        .hasMessageContainingAll(parts);
  }

  @Test
  void aCleanFileIsReadWithOnlyItsDirectionNoted() {
    ReadResult result = read(CLEAN);

    assertThat(edges(result)).isEqualTo(EDGES);
    assertThat(notes(result)).containsExactly(ASSUMED_DIRECTION);
    assertThat(result.multiplex().layers().get(0).definition())
        .isEqualTo(LayerDefinition.defaults("fans"));
  }

  @Test
  void aTableReadsTheSameHoweverItWasSaved() {
    Random random = new Random(1);
    for (int i = 0; i < 600; i++) {
      byte[] saved = FileVariants.randomly(CLEAN, random, true);
      Path file = GraphFixtures.write(dir, "fans.txt", saved);

      Assertions.assertThatCode(() -> assertThat(edges(GraphFixtures.read(file))).isEqualTo(EDGES))
          .as(new String(saved, UTF_8))
          .doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "From,To,Value\nann,bo,0.5\nbo,Zoë,2\nZoë,007,\"1,250.75\"",
        "sep=;\nsource;target;weight\nann;bo;50%\nbo;Zoë;2\nZoë;007;1.250,75\n;;\n\032",
        ",who,whom,n\n0,ann,bo,0.5\n1,bo,Zoë,2\n2,Zoë,007,1250.75",
        "# target source weight\nbo ann .5\nZoë bo 2.\n007 Zoë 1.25075e3",
        "ann bo {'weight': 0.5, 'kind': 'x'}\nbo Zoë {'weight': np.int64(2)}\nZoë 007 {'weight': 1250.75}",
        "source,target,weight\nann,bo,0.5\n\uFEFFsource,target,weight\nbo,Zoë,2\nZoë,007,1250.75",
        "4 3\nann bo 0.5\nbo Zoë 2\nZoë 007 1250.75",
        ",ann,bo,Zoë,007\nann,0,0.5,0,0\nbo,0,0,2,0\nZoë,,,,1250.75\n007,0,0,0,0",
        ",007,Zoë,bo,ann\nann,0,0,0.5,0\nbo,0,2,0,0\nZoë,1250.75,0,0,0",
        ",007,Zoë,bo\nZoë,1250.75,0,0\nann,0,0,0.5\nbo,0,2,0"
      })
  void tablesAsOtherToolsWriteThemGiveTheSameEdges(String text) {
    assertThat(edges(read(text))).isEqualTo(EDGES);
  }

  @Test
  void theEncodingIsDetected() {
    for (Charset charset : List.of(UTF_16, UTF_16LE, Charset.forName("windows-1252"))) {
      assertThat(
              edges(
                  GraphFixtures.read(
                      GraphFixtures.write(dir, "fans.txt", CLEAN.getBytes(charset)))))
          .isEqualTo(EDGES);
    }
    byte[] late = ("a b\n".repeat(100_000) + "a Zoë\n").getBytes(Charset.forName("windows-1252"));
    assertThat(edges(GraphFixtures.read(GraphFixtures.write(dir, "late.txt", late))))
        .containsExactly("a>Zoë", "a>b");
    Path russian =
        GraphFixtures.write(dir, "ru.txt", "Аня Боря".getBytes(Charset.forName("KOI8-R")));
    assertThat(edges(GraphFixtures.read("{'encoding':'koi8-r'}", russian)))
        .containsExactly("Аня>Боря");
  }

  /** An overlong form, half of a surrogate pair, a value past Unicode, and a cut sequence. */
  @ParameterizedTest
  @ValueSource(strings = {"\300\257", "\355\240\200", "\364\220\200\200", "\360\237\230"})
  void malformedUtf8IsToldFromAGenuineReplacementCharacter(String malformed) {
    String text = "a \357\277\275\nb c" + malformed + "\n";
    Path file = GraphFixtures.write(dir, "x.txt", text.getBytes(StandardCharsets.ISO_8859_1));

    assertThatThrownBy(() -> GraphFixtures.read(file))
        .hasMessageContaining("line 1 is UTF-8 and line 2 is not");
  }

  @Test
  void twoEncodingsInOneFileAreRefused() {
    byte[] mixed = "a Zo\303\253\nb Zo\353\n".getBytes(StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> GraphFixtures.read(GraphFixtures.write(dir, "x.txt", mixed)))
        .hasMessageContaining("line 1 is UTF-8 and line 2 is not");
  }

  @Test
  void linesAreCountedAcrossBuffers() {
    assertRefused("ab cd\r\n".repeat(200_000) + "lonely\r\n", "line 200001: target is empty");
  }

  @Test
  void quotesKeepWhatWouldBeSplitOrTrimmed() {
    assertThat(
            edges(read("source,target\n\"Lee, Ann\",\" b\"\"o\"\n\"Weird Al\" Y,\"two\nlines\"\n")))
        .containsExactly("\"Weird Al\" Y>two\nlines", "Lee, Ann> b\"o");
    assertRefused("source,target\na,b\n\"c,d\ne,f\n", "line 3", "not closed", "--no-quotes");
    assertThat(edges(read("{'quotes':false}", "\"c,d\n"))).containsExactly("\"c>d");
  }

  @Test
  void anAmbiguousDecimalMarkIsRefused() {
    assertRefused("a;b;1,250\nb;c;2\n", "\"1,250\" is ambiguous", "--decimal");
    assertRefused("a;b;1.250\nb;c;2\n", "\"1.250\" is ambiguous", "--decimal");
    assertRefused("a\tb\t0.5\nb\tc\t0,5\n", "line 2", "ambiguous");
    assertRefused("source,target,weight\na,b,0,5\n", "line 2", "4 cells");
    assertThat(edges(read("{'decimal':'comma'}", "a;b;1,250\n"))).containsExactly("a>b 1.25");
  }

  @Test
  void aFirstLineOfCountsIsNotReadAsAnEdge() {
    String ring =
        IntStream.range(0, 100)
            .mapToObj(i -> i + " " + (i + 1) % 100 + "\n")
            .collect(Collectors.joining());

    assertThat(edges(read("100 100\n" + ring))).hasSize(100);
    assertThat(notes(read("102 104\n" + ring)))
        .contains(
            "line 1 counts nodes and edges, though 100 rows follow", "nodes without an edge: 2");
    assertThat(edges(read("{'header':false}", "102 104\n" + ring))).contains("102>104");
    assertThat(edges(read("{'header':true}", "9 9\n1 2 0.5\n2 3 2\n")))
        .containsExactly("1>2 0.5", "2>3 2.0");
    assertThat(edges(read("1 2\n2 3\n3 1\n"))).containsExactly("1>2", "2>3", "3>1");
    assertThat(edges(read("1 2\n"))).containsExactly("1>2");
    assertThat(edges(read("1 2\n2 1\n"))).containsExactly("1>2", "2>1");
    assertThat(edges(read("1 2\n2 3 4\n1 2 5\n"))).containsExactly("1>2 5.0", "2>3 4.0");
    assertRefused("5 3\n1 2\n2 3\n3 4\n4 5\n", "\"5 3\" is ambiguous", "--no-header");
  }

  @Test
  void aFirstRowThatMayBeHeaderOrDataIsRefused() {
    assertRefused("user1,user2\nuser2,user3\n", "line 1", "ambiguous", "--no-header");
    assertRefused("Friends, March\na,b,1\nb,c,2\nc,d,3\n", "line 1", "ambiguous");
    assertThat(edges(read("node1,node2,0.5\nnode2,node3,2\n")))
        .containsExactly("node1>node2 0.5", "node2>node3 2.0");
    assertThat(edges(read("user1,user2\nann,bo\n"))).containsExactly("ann>bo");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Name,Friend", "Person A,Person B", "user_id,friend_id", "Member 1,Member 2"})
  void everydayWordsForPeopleAreAHeader(String header) {
    assertThat(edges(read(header + "\nann,bo\n"))).containsExactly("ann>bo");
    assertThat(edges(read(header + "\nann," + header.split(",")[1]))).hasSize(2);
  }

  @Test
  void aDirectionThatTheFileDoesNotStateIsShownAsAGuess() {
    assertThat(notes(read("Name,Friend\nann,bo\n"))).contains(ASSUMED_DIRECTION);
    // A file can say that its edges are directed, but not which way influence runs along them.
    assertThat(notes(read("# Directed graph\n1 2\n"))).contains(ASSUMED_DIRECTION);
  }

  @Test
  void matricesAdjacencyListsAndAmbiguousColumnsAreRefused() {
    assertRefused("0 1 0\n1 0 1\n0 1 0\n", "adjacency matrix");
    assertRefused("1 2 3 4 5\n2 3\n3 4 5\n", "adjacency list");
    assertRefused("Ann Lee Bo Kim\nBo Kim Cy Oz\n", "column 3 is ambiguous");
    assertRefused("% bip unweighted\n1 1\n1 2\n", "bipartite");
    assertRefused(
        "source,target,value,count\na,b,1,2\n", "the weight is ambiguous", "--column weight=3");
  }

  @ParameterizedTest
  @ValueSource(strings = {",0,1", ",who,whom", ",who,target", "Unnamed: 0,who,whom"})
  void rowNumbersOfADataFrameAreNotReadAsIds(String header) {
    assertThat(edges(read(header + "\n0,5,6\n1,6,7\n2,7,8\n")))
        .containsExactly("5>6", "6>7", "7>8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",a,b,c\na,0,1,-1\nb,0,0,2\nc,0,0,0",
        "*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 1 -1\n0 0 2\n0 0 0"
      })
  void aSkippedRowOfAMatrixLeavesNoEdge(String text) {
    assertThat(edges(read("{'skipBadRows':true}", text))).containsExactly("b>c 2.0");
  }

  @Test
  void aHashtagIsNotLostAsAComment() {
    String ambiguous = "source\ttarget\n#love\tann\nann\tbo\n";

    assertRefused(ambiguous, "line 2", "--comments none");
    assertThat(edges(read("{'comments':'none'}", ambiguous)))
        .containsExactly("#love>ann", "ann>bo");
    assertThat(edges(read("{'comments':'#'}", ambiguous))).containsExactly("ann>bo");
    assertThat(edges(read(ambiguous + "bo\t#art\n")))
        .containsExactly("#love>ann", "ann>bo", "bo>#art");
    assertThat(edges(read("7 8\n#8 9\n9 7\n"))).containsExactly("7>8", "9>7");
  }

  @ParameterizedTest
  @CsvSource({
    "1455385362, 1455385362000",
    "1455385362.25, 1455385362250",
    "1455385362001, 1455385362001",
    "1455385362001000, 1455385362001",
    "2016-02-13T17:42:42Z, 1455385362000",
    "2016-02-13 18:42:42 +0100, 1455385362000",
    "2016-02-13 18:42:42+01, 1455385362000",
    "2016-02-13T12:12:42.5-0530, 1455385362500",
    "2016-02-13 17:42:42 UTC, 1455385362000",
    "2016-02-13T18:42:42+01:00[Europe/Rome], 1455385362000",
    "2016/02/13,  1455321600000"
  })
  void aThirdColumnOfTimesIsNotReadAsWeights(String time, long millis) {
    assertThat(edges(read("a,b," + time + "\n"))).containsExactly("a>b @" + millis);
  }

  @Test
  void theUnitOfTimeIsShownAndCanBeGiven() {
    assertThat(notes(read("source\ttarget\ttime\na\tb\t1455385362\n")))
        .containsExactly("times read as epoch seconds", ASSUMED_DIRECTION);
    assertThat(edges(read("{'timeUnit':'ms'}", "a b 1455385362\n")))
        .containsExactly("a>b @1455385362");
    assertThat(edges(read("a b 2019\nb c 2021\n"))).containsExactly("a>b", "b>c");
    assertRefused("a b 1455385362\nb c 1455385363\nc d 1455385362000\n", "line 3", "--time-unit");
  }

  @Test
  void columnsCanBeNamed() {
    assertThat(
            edges(
                read(
                    "{'columns':{'source':'Star','target':'fan','weight':4}}",
                    "fan,star,weight,likes\nann,bo,9,3\n")))
        .containsExactly("bo>ann 3.0");
    assertThat(edges(read("{'columns':{'weight':'none'}}", "a b 9\n"))).containsExactly("a>b");
    assertThat(edges(read("{'columns':{'weight':'n'}}", "a b {'n': 4}\n")))
        .containsExactly("a>b 4.0");
    assertThatThrownBy(() -> read("{'columns':{'weight':'liks'}}", CLEAN))
        .hasMessageContaining("no column \"liks\"");
  }

  @Test
  void everythingThatIsDroppedIsReported() {
    String text = "source\ttarget\tweight\tnote\na\tb\t2\tx\nz\tz\t1\na\tb\t3\nb\tc\t-1\nc\td\n";

    assertRefused(
        text,
        "line 5: weight must be a finite number of at least 0, not \"-1\"",
        "--skip-bad-rows");
    assertThat(edges(read("{'skipBadRows':true,'repeats':'add'}", text)))
        .containsExactly("a>b 5.0", "c>d");
    ReadResult result = read("{'skipBadRows':true}", text);
    assertThat(edges(result)).containsExactly("a>b 3.0", "c>d");
    assertThat(notes(result))
        .contains(
            "not used: \"note\"",
            "loops dropped: 1",
            "nodes with no edge but a loop: 1",
            "repeated pairs, last kept: 1",
            "rows without a weight, read as 1: 1")
        .anyMatch(note -> note.startsWith("bad rows skipped: 1 (line 5"));
  }

  @Test
  void idsThatLookAlikeStayApartAndArePointedOut() {
    assertThat(notes(read("source\ttarget\nAnn\tbo\nbo\tann\n")))
        .filteredOn(note -> !note.equals(ASSUMED_DIRECTION))
        .singleElement()
        .asString()
        .contains("\"Ann\" and \"ann\"");
    assertThat(notes(read("source\ttarget\n1.23457E+18\t7\n")))
        .filteredOn(note -> !note.equals(ASSUMED_DIRECTION))
        .singleElement()
        .asString()
        .contains("formatted numbers");
    assertThat(edges(read("source target\n7 007\n07 7\n0 00\n")))
        .containsExactly("07>7", "0>00", "7>007");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "% sym unweighted\\n1 2|BOTH|1",
        "# Undirected graph: x.txt\\n1 2\\n2 1|BOTH|1",
        "Source,Target,Type\\na,b,Undirected|BOTH|1",
        "Source,Target,Type\\na,b,Undirected\\nb,c,Directed|FORWARD|3",
        "User,Follows\\na,b|REVERSE|1",
        "User,Followed by\\na,b|FORWARD|1",
        "follower,followee\\na,b|REVERSE|1"
      })
  void theDirectionComesFromCommentsAndHeadings(String text, Direction direction, int edges) {
    Layer layer = read(text.replace("\\n", "\n")).multiplex().layers().get(0);

    assertThat(layer.definition().direction()).isEqualTo(direction);
    assertThat(layer.edges().size()).isEqualTo(edges);
  }

  @Test
  void aLayerColumnGivesLayersOfOneIdSpace() {
    List<Layer> layers = read("layer,from,to\nrt,a,b\nre,b,c\nrt,c,a\n").multiplex().layers();

    assertThat(layers).extracting(Layer::name).containsExactly("re", "rt");
    assertThat(layers).extracting(layer -> layer.definition().idSpace()).containsOnly("fans");
    assertThat(edges(layers.get(1))).containsExactly("a>b", "c>a");
  }

  @Test
  void numbersAreReadAsJavaReadsThem() {
    Random random = new Random(2);
    NumberParser numbers =
        new NumberParser(ReadOptions.Decimal.POINT, false, new FileLog("", false));
    for (int i = 0; i < 50_000; i++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >>> (1 + random.nextInt(63)), random.nextInt(20))
              .toPlainString();

      assertThat(numbers.parse("weight", text.getBytes(UTF_8), 0, text.length()))
          .isEqualTo(Double.parseDouble(text));
    }
  }
}
