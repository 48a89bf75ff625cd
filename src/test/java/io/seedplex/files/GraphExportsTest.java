package io.seedplex.files;

import static io.seedplex.files.GraphFixtures.edges;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.graph.Layer;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** GEXF, node-link JSON, SIF and Neo4j's exports. A single quote stands for a double one here. */
class GraphExportsTest {
  @TempDir Path dir;

  private ReadResult read(String name, String text) {
    return GraphFixtures.read(GraphFixtures.write(dir, name, text.replace('\'', '"')));
  }

  private static Layer onlyLayer(ReadResult result) {
    assertThat(result.multiplex().layers()).hasSize(1);
    return result.multiplex().layers().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        <gexf xmlns='http://gexf.net/1.3'><graph defaultedgetype='directed'>
          <attributes class='edge'><attribute id='0' title='Weight'><default>1</default></attribute></attributes>
          <nodes><node id='1' label='ann'><nodes><node id='2' label='bo'/></nodes></node><node id='3' label='cy'/></nodes>
          <edges><edge source='1' target='2'><attvalues><attvalue for='0' value='2.5'/></attvalues></edge>
            <edge source='2' target='3'/></edges></graph></gexf>""",
        "<gexf><graph><edges><edge source='ann' target='bo' weight='2.5' type='directed'/><edge source='bo' target='cy' type='directed'/></edges></graph></gexf>",
        "{'links':[{'source':'ann','target':'bo','weight':2.5},{'source':'bo','target':'cy'}],'directed':true}",
        "{'links':[{'source':0,'target':1,'value':2.5},{'source':1,'target':2}],'nodes':[{'name':'ann'},{'name':'bo'},{'name':'cy'}]}",
        "{'nodes':[{'id':'ann'},{'id':'bo'},{'id':'cy'}],'links':[{'source':0,'target':1,'weight':2.5},{'source':{'id':'bo'},'target':'cy'}]}",
        "{'nodes':[{'id':2,'label':'ann'},{'id':0,'label':'bo'},{'id':1,'label':'cy'}],'edges':[{'from':2,'to':0,'value':2.5},{'from':0,'to':1}]}",
        "{'elements':{'edges':[{'data':{'source':'ann','target':'bo','weight':2.5}},{'data':{'source':'bo','target':'cy'}}]}}",
        """
        _id,_labels,name,_start,_end,_type,name,weight
        7,:P,ann,,,,,
        ,,,7,8,KNOWS,x,2.5
        ,,,8,9,KNOWS,,
        8,:P,bo,,,,,
        9,:P,cy,,,,,""",
        """
        {'type':'node','id':'7','labels':['P'],'properties':{'name':'ann'}}
        {'type':'node','id':'8','properties':{'name':'bo'}}
        {'type':'node','id':'9','properties':{'name':'cy'}}
        {'id':'7','type':'relationship','label':'KNOWS','properties':{'weight':2.5},'start':{'id':'7'},'end':{'id':'8'}}
        {'id':'8','type':'relationship','label':'KNOWS','start':{'id':'8'},'end':{'id':'9'}}"""
      })
  void eachDialectGivesTheSameLayerWhateverTheFileIsCalled(String text) {
    Layer layer = onlyLayer(read("net.txt", text));

    assertThat(edges(layer)).containsExactly("ann>bo 2.5", "bo>cy");
    assertThat(layer.name()).isEqualTo("net");
    assertThat(layer.definition().direction()).isEqualTo(Direction.FORWARD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<gexf><graph><edges><edge source='a' target='b'/></edges></graph></gexf>",
        "{'edges':[{'source':'a','target':'b'}],'directed':false}",
        "{'options':{'type':'undirected'},'edges':[{'source':'a','target':'b'}]}"
      })
  void anUndirectedGraphRunsBothWays(String text) {
    assertThat(onlyLayer(read("net", text)).definition().direction()).isEqualTo(Direction.BOTH);
  }

  @Test
  void aRowOfSifMayHaveSeveralTargetsAndItsKindIsNobody() {
    assertThat(edges(read("a.sif", "# who knows whom\nann knows bo cy\nalone\n")))
        .containsExactly("ann>bo", "ann>cy");
    assertThat(edges(read("a.sif", "source kind target\nann knows bo\n")))
        .containsExactly("ann>bo");
    assertThat(edges(read("a.sif", "Ann Lee\tworks with\tBo Kim\n")))
        .containsExactly("Ann Lee>Bo Kim");
  }

  @Test
  void severalKindsOfEdgeAreLayersUnlessTurnedOff() {
    assertThat(read("a.sif", "a likes b\na pays b\n").multiplex().layers())
        .extracting(Layer::name)
        .containsExactly("likes", "pays");
    assertThat(read("a.csv", "_START,_END,_TYPE\n1,2,LIKES\n1,2,PAYS\n").multiplex().layers())
        .extracting(Layer::name)
        .containsExactly("LIKES", "PAYS");
    assertThat(edges(GraphFixtures.read("{'columns':{'layer':'none'}}", dir.resolve("a.sif"))))
        .containsExactly("a>b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.sif|ann bo|a source, a kind of interaction and its targets",
        "a.gexf|<gexf><graph defaultedgetype='both'/></gexf>|directed, undirected or mutual",
        "a.json|{'links':[{'source':'a'}]}|an edge has no target",
        "a.json|{'links':[{'source':1.5e18,'target':1}]}|may have lost its last digits",
        "a.json|{'links':[{'source':'a','target':'b'}|not valid JSON",
        "a.json|{'links':[['a','b']]}|must be an object",
        "a.json|{'source':{'0':'a'},'target':{'0':'b'}}|an object for each row"
      })
  void aBrokenFileIsRefusedWithItsCause(String name, String text, String cause) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, cause);
  }
}
