package io.seedplex.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdoptionFilesTest {
  private static final String ONE_LAYER = "source,target,layer\nann,bo,chat\n";

  /** The two adoptions that most tests write in some form. */
  private static final List<String> EXPECTED =
      List.of("chat ann #spring 1803891600000", "chat bo #spring 1803891660000");

  @TempDir Path dir;
  private final ObjectNode options = Json.MAPPER.createObjectNode();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,item,time\nann,#spring,1803891600\nbo,#spring,1803891660\n",
        "ann #spring 2027-03-01T09:00:00Z\nbo #spring 2027-03-01T10:01:00+01:00\n",
        "ann,#spring,1803891600000,chat\nbo,#spring,1803891660000,chat\n",
        "chat,ann,#spring,1803891600\nchat,bo,#spring,1803891660\n",
        "1803891600,#spring,ann\n1803891660,#spring,bo\n",
        "ann,#spring,4.5,1803891600\nbo,#spring,3,1803891660\n",
        "Date;Hashtag;User\n2027/03/01 09:00:00 UTC;#spring;ann\n2027-03-01 09:01;#spring;bo\n",
        "id,user_id,sku,created_at\n1,ann,#spring,1803891600\n2,bo,#spring,1803891660\n",
        ",Kunde,Artikel,Zeit\n0,ann,#spring,1803891600\n1,bo,#spring,1803891660\n",
        "id,item,time,platform\nann,#spring,1803891600,iOS\nbo,#spring,1803891660,web\n",
        "id,item,time,layer\nann,#spring,1803891600000000,\nbo,#spring,1803891660000000,chat\n",
      })
  void commonFormsGiveTheSameAdoptions(String table) {
    assertThat(adoptions(read(ONE_LAYER, table))).isEqualTo(EXPECTED);
  }

  @Test
  void savingATableAnotherWayChangesNothing() {
    String clean = "id\titem\ttime\nann\t#spring\t1803891600\nbo\t#spring\t1803891660\n";
    for (int seed = 0; seed < 200; seed++) {
      Path file =
          GraphFixtures.write(dir, "log", FileVariants.randomly(clean, new Random(seed), true));
      assertThat(adoptions(read(ONE_LAYER, List.of(Map.entry("", file)))))
          .as("seed %d", seed)
          .isEqualTo(EXPECTED);
    }
  }

  @Test
  void theEarliestAdoptionOfSeveralFilesIsKept() {
    ReadResult result =
        read(
            ONE_LAYER,
            "id,item,time\nann,#spring,1803891999\nbo,#spring,1803891660\n",
            "id,item,time\nann,#spring,1803891600\nbo,#spring,1803899999\n");

    assertThat(adoptions(result)).isEqualTo(EXPECTED);
    assertThat(result.multiplex().adoptions().table().newestTime()).isZero();
    assertThat(GraphFixtures.notes(result))
        .contains("repeated adoptions of an item by one id, earliest kept: 2");
  }

  @Test
  void aLayerIsNeededOnlyWithSeveralIdSpaces() {
    String table = "id,item,time\nann,#spring,1803891600\nbo,#spring,1803891660\n";
    assertThat(adoptions(read("source,target,layer\nbo,cy,mail\nann,di,chat\n", table)))
        .isEqualTo(EXPECTED);

    GraphFixtures.write(dir, "log.csv", table);
    GraphFixtures.write(dir, "pair.csv", "ann,bo\n");
    String layers = "{'layer':'a','edges':'pair.csv'},{'layer':'chat','edges':'pair.csv'%s}";
    assertThatThrownBy(
            () -> manifest("{'layers':[" + layers.formatted("") + "],'adoptions':'log.csv'}"))
        .hasMessageContaining("the layer of its ids is ambiguous");
    assertThat(
            adoptions(
                manifest("{'layers':[" + layers.formatted(",'adoptions':['log.csv']") + "]}")))
        .isEqualTo(EXPECTED);
  }

  @Test
  void idsMayBeThoseOfALayerWithoutEdges() {
    Path file = GraphFixtures.write(dir, "orders.csv", "customer,sku,date\n17,NULL,2027-03-01\n");
    ReadResult result = read(ONE_LAYER, List.of(Map.entry("crm", file)));

    assertThat(adoptions(result)).containsExactly("crm 17 NULL 1803859200000");
    assertThat(GraphFixtures.notes(result))
        .contains(
            "no layer with edges is named \"crm\"", "the item \"NULL\" looks like a missing value");
  }

  @Test
  void columnFlagsForEdgesAndForAdoptionsStayApart() {
    options.putObject("columns").put("time", "none").put("adoptions.time", "b").put("item", "c");
    String table =
        "id,a,b,c,d\nann,1803890000,1803891600,#spring,x\nbo,1803890000,1803891660,#spring,y\n";
    assertThat(adoptions(read(ONE_LAYER, table))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,item/ann,x                          | no column can be the time
          id,time/ann,2027-03-01                 | no column can be the item
          id,a,b,time/ann,x,y,2027-03-01         | choose with --column adoptions.item=2
          id,user,item,time/bo,ann,x,2027-03-01  | the id is ambiguous
          id,item,a,b/ann,x,2027-03-01,2027-03-02 | the time is ambiguous
          id,item,time/ann,x,20270301            | looks like a year or a day
          id,item,time/ann,x,01.03.2027          | --date-order dmy or mdy
          id,item,time/ann,x,soon                | neither ISO 8601
          id,item,time/ann,x,2027-03-01/bo,x,    | line 3: time is empty
          id,item,time/ann,x,2027-03-01/bo,x,2027-02-30 | line 3: time must be ISO 8601
          id,item,time/ann,,2027-03-01           | line 2: item is empty
          """)
  void unusableTablesAreRefusedWithTheCause(String table, String cause) {
    assertThatThrownBy(() -> read(ONE_LAYER, table.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("log0.csv", cause);
  }

  @Test
  void theRowLimitCoversAllFilesTogether() {
    Layer chat =
        MultiplexReader.read(GraphFixtures.write(dir, "chat.csv", "ann,bo\n")).layers().get(0);
    AdoptionFiles files = new AdoptionFiles(Map.of("chat", chat), 3);
    Path two = GraphFixtures.write(dir, "two.csv", "ann,x,2027-03-01\nbo,x,2027-03-02\n");

    assertThat(TextFile.<FileReport>read(two, file -> files.read(file, null)).rows()).isEqualTo(2);
    assertThatThrownBy(() -> TextFile.read(two, file -> files.read(file, null)))
        .hasMessageContaining("more than the limit of 3 rows");
  }

  private ReadResult manifest(String json) {
    return GraphFixtures.read(GraphFixtures.write(dir, "m.json", json.replace('\'', '"')));
  }

  private ReadResult read(String edges, String... tables) {
    List<Map.Entry<String, Path>> files = new ArrayList<>();
    for (String table : tables) {
      files.add(Map.entry("", GraphFixtures.write(dir, "log" + files.size() + ".csv", table)));
    }
    return read(edges, files);
  }

  private ReadResult read(String edges, List<Map.Entry<String, Path>> tables) {
    List<Path> inputs = List.of(GraphFixtures.write(dir, "edges.csv", edges));
    return MultiplexReader.read(
        new ReadRequest(inputs, List.of(), List.of(), tables, options, Map.of()), 1, Progress.NONE);
  }

  private static List<String> adoptions(ReadResult result) {
    Multiplex multiplex = result.multiplex();
    List<String> all = new ArrayList<>();
    multiplex
        .adoptions()
        .forEach(
            (account, item, time) ->
                all.add(account.layer() + " " + account.id() + " " + item + " " + time));
    return all;
  }
}
