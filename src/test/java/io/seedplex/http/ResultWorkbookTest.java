package io.seedplex.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.CommandOptions;
import io.seedplex.MultiplexBuilder;
import io.seedplex.Seedplex;
import io.seedplex.model.Result;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultWorkbookTest {
  @Test
  void everyIdIsATextCell(@TempDir Path dir) throws IOException {
    List<String> ids =
        List.of("1-2", "MAR1", "007", "1234567890123456789", "=1+1", "Zoë", "_x0041_", "a\u0001");
    MultiplexBuilder builder = Seedplex.builder();
    ids.forEach(id -> builder.edge("x", id, "fan of " + id));
    Result result = builder.build().solve(new CommandOptions().seedCount(ids.size()));

    Path workbook = Files.write(dir.resolve("seeds.xlsx"), ResultWorkbook.of(result));

    assertThat(part(workbook, "xl/sharedStrings.xml"))
        .contains(">1-2<", ">MAR1<", ">007<", ">1234567890123456789<", ">=1+1<", ">Zo&#xeb;<")
        .contains(">_x005F_x0041_<", ">a_x0001_<");
    String sheet = part(workbook, "xl/worksheets/sheet1.xml");
    assertThat(sheet).doesNotContain("<f>");
    for (int row = 2; row < 2 + ids.size(); row++) {
      assertThat(sheet).containsPattern("<c r=\"C" + row + "\"[^>]* t=\"s\"");
    }
  }

  @Test
  void aDownloadIsNamedForItsCampaignAndHoldsNoPath() {
    assertThat(ResultFormat.attachment("spring.csv"))
        .isEqualTo("attachment; filename=\"spring.csv\"");
    assertThat(ResultFormat.attachment("../été \"1\".csv"))
        .isEqualTo(
            "attachment; filename=\"_.__t___1_.csv\"; filename*=UTF-8''_._%C3%A9t%C3%A9__1_.csv");
  }

  private static String part(Path workbook, String name) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(workbook)) {
      return Files.readString(zip.getPath(name));
    }
  }
}
