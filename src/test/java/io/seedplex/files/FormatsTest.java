package io.seedplex.files;

import static io.seedplex.files.GraphFixtures.edges;
import static io.seedplex.files.GraphFixtures.notes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.graph.Layer;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final String GML =
      """
      Creator "a test"
      graph [ # a comment
        edge [ source 1 target 2 value 2.5 ]
        node [ id 1 label "Zo&#235; &amp; co" graphics [ fill "]" line [ x 1 ] ] ]
        node [ id 2 label "bo" ] node [ id 3 label "cy" ] node [ id 4 label "alone" ]
        edge [ source 2 target 3 ]
      ]
      """;
  private static final String GRAPHML =
      """
      <?xml version="1.0"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
        <key id="d0" for="node" attr.name="name"/><key id="d2" for="node" yfiles.type="nodegraphics"/>
        <key id="d1" for="edge" attr.name="Weight"><default>2.5</default></key>
        <graph edgedefault="undirected">
          <node id="n1"><data key="d0">Zoë &amp; co</data></node>
          <node id="group"><graph><node id="n2"><data key="d0"><![CDATA[bo]]></data></node></graph></node>
          <node id="n3"><data key="d2"><y:Shape><y:Fill>red</y:Fill><y:NodeLabel>cy</y:NodeLabel></y:Shape></data></node>
          <edge source="n1" target="n2"/>
          <edge source="n2" target="n3"><data key="d1">1</data></edge>
        </graph>
      </graphml>
      """;
  private static final String PAJEK =
      """
      *Network test
      *Vertices 4
      1 "Zoë & co" 0.1 0.2
      2 bo
      3 "cy"
      *Edges
      1 2 2.5 c Blue
      *Edgeslist
      2 3
      *Partition kind
      *Vertices 4
      1
      """;

  @TempDir Path dir;

  private ReadResult read(String text) {
    return GraphFixtures.read(GraphFixtures.write(dir, "net.txt", text));
  }

  @ParameterizedTest
  @ValueSource(strings = {GML, GRAPHML, PAJEK})
  void oneNetworkReadsTheSameInEachFormatWhateverTheFileIsCalled(String text) {
    ReadResult result = read(text);

    assertThat(edges(result)).containsExactly("Zoë & co>bo 2.5", "bo>cy");
    assertThat(result.multiplex().layers().get(0).definition().direction())
        .isEqualTo(Direction.BOTH);
    assertThat(notes(result)).contains("labels used as ids", "nodes without an edge: 1");
    assertThat(
            edges(
                GraphFixtures.read(
                    GraphFixtures.write(
                        dir, "net.gz", GraphFixtures.gzip(("\uFEFF" + text).getBytes(UTF_8))))))
        .isEqualTo(edges(result));
  }

  @Test
  void labelsBecomeIdsOnlyIfUniqueAndNotTurnedOff() {
    ReadResult repeated = read(GML.replace("\"cy\"", "\"bo\""));

    assertThat(edges(repeated)).containsExactly("1>2 2.5", "2>3");
    assertThat(notes(repeated)).contains("labels not used as ids, since some repeat: 1");
    assertThat(
            edges(GraphFixtures.read("{'labels':false}", GraphFixtures.write(dir, "a.gml", GML))))
        .containsExactly("1>2 2.5", "2>3");
  }

  @ParameterizedTest
  @ValueSource(strings = {GML, GRAPHML, PAJEK})
  void weightsCanBeLeftOut(String text) {
    assertThat(
            edges(
                GraphFixtures.read(
                    "{'columns':{'weight':'none'}}", GraphFixtures.write(dir, "net.txt", text))))
        .containsExactly("Zoë & co>bo", "bo>cy");
  }

  @Test
  void graphMlMayEscapeAnyNumberOfCharacters() {
    String edge =
        "<edge source='a&amp;&#233;' target='&lt;&#x1F600;'><data key='weight'>&#50;</data><data key='note'>&quot;&amp;</data></edge>\n";

    ReadResult result =
        GraphFixtures.read(
            "{'repeats':'add'}",
            GraphFixtures.write(
                dir,
                "net.graphml",
                "<graphml><graph>" + edge.repeat(110_000) + "</graph></graphml>"));

    assertThat(edges(result)).containsExactly("a&é><😀 220000.0");
  }

  @Test
  void graphMlMayHaveLongAndManyAttributes() {
    String many =
        IntStream.range(0, 500).mapToObj(i -> " a" + i + "=''").collect(Collectors.joining());
    String edge =
        "<edge note='" + "x&amp;".repeat(500_000) + "'" + many + " source='a' target='b'/>";

    assertThat(edges(read("<graphml><graph>" + edge + "</graph></graphml>")))
        .containsExactly("a>b");
  }

  @Test
  void undirectedEdgesAmongDirectedOnesGoBothWays() {
    assertThat(edges(read("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3 4\n")))
        .containsExactly("1>2", "2>3 4.0", "3>2 4.0");
    assertThat(
            edges(
                read(
                    "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ] directed 1 ]")))
        .containsExactly("1>2", "2>3", "3>2");
  }

  @Test
  void matricesGoFromRowToColumn() {
    List<String> edges = List.of("1>2", "2>3 0.5");

    assertThat(edges(read("*Vertices 3\n*Matrix\n0 1 0\n0 0\n0.5\n0 0 0\n"))).isEqualTo(edges);
    assertThat(
            edges(
                read("%%MatrixMarket matrix coordinate real general\n% x\n3 3 2\n1 2 1\n2 3 .5\n")))
        .isEqualTo(edges);
    assertThat(
            edges(
                read(
                    "%%MatrixMarket matrix array real general\n3 3\n0\n0\n0\n1\n0\n0\n0\n.5\n0\n")))
        .isEqualTo(edges);
    assertThat(edges(read("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n.5\n0\n")))
        .containsExactly("2>1", "3>2 0.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "graph [ edge [ source 1 target 2 ] ]",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2"
      })
  void aNoBreakSpaceCountsAsASpace(String text) {
    assertThat(edges(read(text.replaceFirst(" (?=source|general)", "\u00A0"))))
        .containsExactly("1>2");
  }

  @Test
  void multinetLayersHaveTheirOwnDirections() {
    List<Layer> layers =
        read("#TYPE\nmultiplex\n#LAYERS\nhelp,DIRECTED\n#EDGE ATTRIBUTES\nhelp,weight,numeric\n-- a comment\n#EDGES\na,b,help,3\na,b,lunch\nb,a,lunch\n")
            .multiplex()
            .layers();

    assertThat(layers)
        .extracting(layer -> layer.definition().direction())
        .containsExactly(Direction.FORWARD, Direction.BOTH);
    assertThat(layers)
        .extracting(GraphFixtures::edges)
        .containsExactly(List.of("a>b 3.0"), List.of("a>b"));
  }

  @Test
  void inMultinetALayersOwnAttributesComeBeforeTheGlobalOnes() {
    String attributes = "#EDGE ATTRIBUTES\nweight,NUMERIC\nwork,years,NUMERIC\n";
    String between = "work,home,cost,NUMERIC\n";

    assertThat(read(attributes + "#EDGES\na,b,work,12,0.5\na,b,home,3\n").multiplex().layers())
        .extracting(GraphFixtures::edges)
        .containsExactly(List.of("a>b 3.0"), List.of("a>b 0.5"));
    assertThat(
            edges(
                read("#TYPE multilayer\n" + attributes + between + "#EDGES\na,work,b,work,12,0.5")))
        .containsExactly("a>b 0.5");
  }

  @Test
  void gmlDecodesNamedEntitiesOnce() {
    String source = "M&uuml;ller &Uuml;&szlig;&frac12;&euro;&thetasym;";

    assertThat(edges(read("graph [ edge [ source \"" + source + "\" target \"&amp;lt;&no;\" ] ]")))
        .containsExactly("Müller Üß½€ϑ>&lt;&no;");
  }

  @Test
  void pajekRelationsAreLayers() {
    assertThat(read("*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2\n2 3\n").multiplex().layers())
        .extracting(Layer::name)
        .containsExactly("2", "likes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 1 2 0.5\n2 2 1 1\n", "1 1 2 1 0.5\n1 1 1 2 1\n2 2 1 2 1\n"})
  void muxVizTakesItsNamesFromTheFilesBesideIt(String text) {
    Path names = GraphFixtures.write(dir, "x_layers.txt", "layerID layerLabel\n1 work\n2 lunch\n");
    GraphFixtures.write(dir, "x_nodes.txt", "nodeID nodeLabel\n1 ann\n2 bo\n");

    List<Layer> layers =
        MultiplexReader.read(names, GraphFixtures.write(dir, "x_multiplex.edges", text)).layers();

    assertThat(layers).extracting(Layer::name).containsExactly("lunch", "work");
    assertThat(layers)
        .extracting(GraphFixtures::edges)
        .containsExactly(List.of("bo>ann"), List.of("ann>bo 0.5"));
  }

  @Test
  void anEdgesFileWithTimesIsAPlainEdgeList() {
    assertThat(edges(GraphFixtures.read(GraphFixtures.write(dir, "x.edges", "1 2 3 1455385362\n"))))
        .containsExactly("1>2 3.0 @1455385362000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "graph [ edge [ source 1 target 2 ]|cut short",
        "graph [ edge [ source 1 ] ]|line 1: it has no target",
        "graph [ node [ id 1 ] node [ id 1 ] ]|already is a node \"1\"",
        "graph [ edge [ source 1 target 2 weight inf ] ]|not \"inf\"; --skip-bad-rows",
        "graph [ ] graph [ ]|a second graph",
        "<graphml><graph><edge source='a' target='b'/>|not valid XML",
        "<graphml><graph><hyperedge/></graph></graphml>|hyperedge",
        "<graphml><graph edgedefault='both'/></graphml>|must be directed or undirected",
        "<graphml><graph><edge source='a' target='b' directed='yes'/></graph></graphml>|not \"yes\"",
        "<graphml/>|it holds no edges",
        "<?xml version='1.0'?><svg/>|\"svg\" and neither GraphML nor GEXF",
        "*Vertices 2\\n*Arcs\\n1 3|line 3: a vertex must be a number from 1 to 2",
        "*Vertices 2\\n*Matrix\\n0 1|after 2 of its 4 cells",
        "%%MatrixMarket matrix coordinate pattern general\\n3 3 2\\n1 2|has 2 entries, but has 1",
        "%%MatrixMarket matrix coordinate pattern general\\n2 3 1\\n1 3|not square",
        "#TYPE\\nmultilayer\\n#EDGES\\na,x,b,y|between two layers"
      })
  void aBrokenFileIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace("\\n", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("net.txt", cause);
  }
}
