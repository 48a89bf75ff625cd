package io.seedplex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.Seedplex;
import io.seedplex.model.FitReport;
import io.seedplex.model.Result;
import io.seedplex.model.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PromisedNamesTest {
  @TempDir Path scratch;

  @Test
  void everyNameOfEveryReleaseStillExists() throws IOException {
    Set<String> today = PromisedNames.today(scratch);
    for (ReleaseSample sample : ReleaseSample.all()) {
      assertThat(sample.names().stream().map(name -> name.split(" ")[0]))
          .contains(
              "command", "field", "flag", "java", "metric", "route", "setting", "state", "topic");
      assertThat(
              sample.names().stream()
                  .filter(name -> !name.startsWith(PromisedNames.METRIC) && !today.contains(name)))
          .as("what %s promised, and is gone", sample)
          .isEmpty();
    }
  }

  @Test
  void noInternalTypeShowsInTheJavaApi() {
    List<String> promised = JavaApi.types().stream().map(Class::getName).toList();
    Pattern foreign = Pattern.compile("(?<![\\w.])(?!java\\.)([a-z]\\w*\\.)+[A-Z][\\w$]*");
    assertThat(promised)
        .contains(
            Seedplex.class.getName(),
            FitReport.HeldOut.class.getName(),
            Result.Strengths.class.getName());
    assertThat(
            JavaApi.signatures().stream()
                .filter(
                    line ->
                        foreign
                            .matcher(line)
                            .results()
                            .anyMatch(type -> !promised.contains(type.group()))))
        .isEmpty();
  }

  @Test
  void anInterfaceThatUsersImplementGainsNoAbstractMethod() throws IOException {
    for (ReleaseSample sample : ReleaseSample.all()) {
      List<String> frozen = sample.names();
      Set<String> interfaces =
          frozen.stream()
              .filter(name -> name.startsWith("java interface "))
              .map(name -> name.split(" ")[2])
              .collect(Collectors.toSet());
      assertThat(JavaApi.signatures())
          .filteredOn(
              line ->
                  line.startsWith("java abstract ")
                      && interfaces.stream().anyMatch(type -> line.contains(" " + type + ".")))
          .isNotEmpty()
          .isSubsetOf(frozen);
    }
  }

  @Test
  void thisVersionHasItsSampleUnlessItIsASnapshot() {
    assertThat(
            Version.CURRENT.endsWith("-SNAPSHOT")
                || Files.isDirectory(ReleaseSample.ROOT.resolve(Version.CURRENT)))
        .as(
            "bin/run-from-tests %s writes the sample of %s",
            WriteSample.class.getName(), Version.CURRENT)
        .isTrue();
  }

  @Test
  void aSampleIsNeverWrittenAgain() throws IOException {
    Path names = Files.writeString(scratch.resolve(ReleaseSample.NAMES), "released");
    assertThatThrownBy(() -> WriteSample.write(scratch, scratch))
        .hasMessageContaining("never written again");
    assertThat(names).hasContent("released");
  }
}
