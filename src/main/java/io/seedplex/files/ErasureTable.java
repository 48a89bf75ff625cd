package io.seedplex.files;

import io.seedplex.files.table.ColumnRole;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.ErasureMark;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** The marks of erased ids, as an export keeps them: two 64-bit numbers in hexadecimal. */
final class ErasureTable {
  static final List<String> HEADER = List.of("digest", "group");

  private static final Pattern HEX = Pattern.compile("\\p{XDigit}{16}");

  private ErasureTable() {}

  /** Adds the marks to {@code erasures}, and returns their number. */
  static long read(TextFile file, List<ErasureMark> erasures) {
    Table table = new Table(file, HEADER::equals);
    if (!table.headings().equals(HEADER)) {
      throw file.log().refusal("erasures need the header digest, group");
    }
    HEADER.forEach(name -> table.take(ColumnRole.of(name, name), HEADER.indexOf(name)));
    long before = erasures.size();
    table.forEachRow(
        cells -> {
          // A mark that was skipped would bring an erased person back.
          if (cells.size() != 2 || !cells.texts().stream().allMatch(HEX.asMatchPredicate())) {
            throw file.log()
                .refusal(table.line(), "a mark is two numbers of 16 hexadecimal digits");
          }
          erasures.add(
              new ErasureMark(
                  HexFormat.fromHexDigitsToLong(cells.text(0)),
                  HexFormat.fromHexDigitsToLong(cells.text(1))));
        });
    return erasures.size() - before;
  }

  static List<String> row(ErasureMark erasure) {
    HexFormat hex = HexFormat.of();
    return List.of(hex.toHexDigits(erasure.digest()), hex.toHexDigits(erasure.group()));
  }
}
