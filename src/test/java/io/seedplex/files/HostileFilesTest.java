package io.seedplex.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostileFilesTest {
  @TempDir Path dir;

  private void assertRefused(String name, byte[] bytes, String cause) {
    Path file = GraphFixtures.write(dir, name, bytes);

    assertThatThrownBy(() -> MultiplexReader.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, cause);
  }

  private void assertRefused(String name, String text, String cause) {
    assertRefused(name, text.getBytes(UTF_8), cause);
  }

  @Test
  void aGzipBombIsRefused() {
    assertRefused(
        "bomb.gz", GraphFixtures.gzip("\n".repeat(6 << 20).getBytes(UTF_8)), "100 times its size");
  }

  @Test
  void anOverlongLineIsRefused() {
    String endless = "x".repeat(9 << 20);

    assertRefused("a.csv", "a,b\n" + endless, "line 2: the line is longer than the limit");
    assertRefused("b.csv", endless, "line 1: the line is longer than the limit");
    assertRefused("a.graphml", "<graphml a='" + endless, "longer than the limit");
  }

  @Test
  void aDamagedOrBinaryFileIsRefusedWithItsCause() {
    byte[] packed = GraphFixtures.gzip("a b\nc d\n".getBytes(UTF_8));

    assertRefused("cut.gz", Arrays.copyOf(packed, packed.length - 9), "cut short");
    assertRefused("book.xlsx", "PK\3\4...", "damaged or cut short");
    assertRefused("zeros.txt", new byte[100], "not a text file");
  }

  @Test
  void inputPastALimitIsRefused() {
    assertRefused(
        "id.txt", "a " + "b".repeat(Limits.ID_BYTES + 1), "target is longer than the limit");
    assertRefused("time.txt", "source target time\na b 9999999999999999\n", "out of range");
    assertRefused(
        "layers.txt",
        IntStream.rangeClosed(0, Limits.LAYERS)
            .mapToObj(i -> "a b l" + i + "\n")
            .collect(Collectors.joining("", "source target layer\n", "")),
        "limit of 256 layers");
    assertRefused("deep.gml", "graph [ " + "a [ ".repeat(100_000), "cut short");
    assertRefused(
        "deep.graphml", "<graphml>" + "<graph><node id='a'>".repeat(10_000), "nested deeper");
  }

  @Test
  void inputsThatTheFuzzerFoundAreRefusedWithTheirCause() {
    assertRefused("dtd.graphml", "<!DOCTYPE g [\1]><graphml/>", "not valid XML");
    assertRefused("cut.graphml", "<!DOCTYPE graphml [<!ENTITY e", "ends before its first element");
    assertRefused("odd.edges", "a,b\n" + "c,d,3\n".repeat(3), "ambiguous");
  }

  @Test
  void xmlLoadsNoEntity() {
    Path secret = GraphFixtures.write(dir, "secret.txt", "secret");
    Path dtd = GraphFixtures.write(dir, "own.dtd", "<!ENTITY e 'secret'>");
    String graph =
        "<graphml><graph><node id='a'><data key='label'>&e;</data></node><edge source='a' target='b'/></graph></graphml>";

    assertRefused(
        "a.graphml",
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]>" + graph,
        "\"e\"");
    assertRefused("b.graphml", "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>" + graph, "\"e\"");
  }
}
