package io.seedplex.files;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * A generator of variants of a clean tab-separated table, as people and their programs might save
 * it: with other delimiters, quotes, encodings, line endings, column orders, comments and titles.
 */
final class FileVariants {
  private static final List<String> CHARSETS =
      List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");

  private FileVariants() {}

  /** Saves the table with a random mix of variations, none of which makes it ambiguous. */
  static byte[] randomly(String clean, Random random, boolean mayUseSpaces) {
    String delimiter =
        pick(random, mayUseSpaces ? List.of("\t", ",", ";", "   ") : List.of("\t", ",", ";"));
    boolean quoted = random.nextInt(3) == 0;
    boolean commas = random.nextBoolean();
    String padding = random.nextInt(4) == 0 ? " " : "";
    List<String> lines = new ArrayList<>();
    for (List<String> row : rearranged(clean, random)) {
      lines.add(
          row.stream()
              .map(cell -> commas ? cell.replace('.', ',') : cell)
              .map(cell -> quoted || cell.contains(delimiter) ? '"' + cell + '"' : cell)
              .collect(Collectors.joining(delimiter + padding)));
    }
    if (random.nextBoolean()) {
      lines.add(random.nextInt(lines.size() + 1), "# checked; see the notes, \"below");
      lines.add(random.nextInt(lines.size() + 1), delimiter.repeat(random.nextInt(3)));
    }
    if (random.nextBoolean()) {
      lines.add(0, pick(random, List.of("Export", "Mail from Ann to Bo for the spring campaign")));
    }
    String ending = pick(random, List.of("\n", "\r\n", "\r"));
    String charset = pick(random, CHARSETS);
    String mark = charset.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "";
    byte[] bytes =
        (mark + String.join(ending, lines) + pick(random, List.of("", ending)))
            .getBytes(Charset.forName(charset));
    return random.nextInt(4) == 0 ? GraphFixtures.gzip(bytes) : bytes;
  }

  private static List<List<String>> rearranged(String clean, Random random) {
    List<List<String>> rows =
        clean
            .lines()
            .<List<String>>map(line -> new ArrayList<>(List.of(line.split("\t", -1))))
            .toList();
    if (random.nextInt(3) == 0) {
      return rows.subList(1, rows.size());
    }
    if (random.nextBoolean()) {
      rows.forEach(row -> row.add("remark"));
      rows.get(0).replaceAll(heading -> heading.toUpperCase(Locale.ROOT));
    }
    long order = random.nextLong();
    rows.forEach(row -> Collections.shuffle(row, new Random(order)));
    return rows;
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
