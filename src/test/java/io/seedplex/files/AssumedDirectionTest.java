package io.seedplex.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.files.text.ReadNote;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssumedDirectionTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.csv     | a,b                                          | from source to target
          a.csv     | source,target~a,b                            | from source to target
          a.csv     | source,target,layer~a,b,x~b,c,y              | from source to target
          a.csv     | follower,followed,layer~a,b,x~b,c,y          | direction reverse
          a.csv     | Source,Target,Type~a,b,Directed              | from source to target
          a.csv     | Source,Target,Type~a,b,Undirected            | direction both
          a.txt     | # Directed graph~1 2                         | from source to target
          a.csv     | ,ann,bo~ann,0,1~bo,0,0                       | from source to target
          a.edges   | 1 1 2 1~2 2 3 1                              | from source to target
          a.gml     | graph [ directed 1 edge [ source 1 target 2 ] ] | from source to target
          a.gml     | graph [ edge [ source 1 target 2 ] ]         | direction both
          a.graphml | <graphml><graph><edge source="a" target="b"/></graph></graphml> | from source to target
          a.net     | *Vertices 2~*Arcs~1 2                        | from source to target
          a.mtx     | %%MatrixMarket matrix coordinate pattern general~2 2 1~1 2 | from source to target
          a.mpx     | #LAYERS~x,DIRECTED~#EDGES~a,b,x              | from source to target
          """)
  void itIsStatedUnlessTheUserGaveOne(String name, String text, String note) {
    Path file = GraphFixtures.write(dir, name, text.replace('~', '\n'));
    LayerSettings given =
        new LayerSettings(null, Direction.REVERSE, null, null, null, null, null, null);

    assertThat(GraphFixtures.read(file).files().get(0).notes())
        .filteredOn(each -> "--direction".equals(each.flag()))
        .map(ReadNote::text)
        .anyMatch(each -> each.contains(note));
    assertThat(GraphFixtures.notes(GraphFixtures.read("{}", Map.of("", given), List.of(), file)))
        .noneMatch(each -> each.contains(note));
  }
}
