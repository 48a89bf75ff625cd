package io.seedplex.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Builds archives and workbooks in memory, and finds the tables that other programs wrote. */
final class ArchiveFixtures {
  private ArchiveFixtures() {}

  /** A file that src/test/resources/tables/write.py wrote. */
  static Path table(String name) {
    return Path.of("src/test/resources/tables", name).toAbsolutePath();
  }

  static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] tar(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
        entry.setSize(file.getValue().length);
        tar.putArchiveEntry(entry);
        tar.write(file.getValue());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  /** Wraps a file in each of the space-separated {@code packings} in turn, such as "tar gz". */
  static byte[] pack(String packings, String name, byte[] file) throws IOException {
    byte[] bytes = file;
    for (String packing : packings.split(" ")) {
      bytes =
          switch (packing) {
            case "zip" -> zip(Map.of(name, bytes));
            case "tar" -> tar(Map.of(name, bytes));
            default -> compress(packing, bytes);
          };
    }
    return bytes;
  }

  private static byte[] compress(String codec, byte[] file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
      out.write(file);
    }
    return bytes.toByteArray();
  }

  /**
   * A workbook with the sheets S1, S2 and so on, each given as the XML of its rows. Style 1 is a
   * date, style 2 is 000, and style 3 is a number with a unit.
   *
   * @param settings XML that stands before the list of sheets
   */
  static byte[] workbook(String settings, String sharedStrings, String... sheets)
      throws IOException {
    Map<String, String> files = new HashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links =
        new StringBuilder(
            "<Relationship Type='x/styles' Target='styles.xml'/><Relationship Type='x/sharedStrings' Target='/xl/s.xml'/>");
    for (int i = 1; i <= sheets.length; i++) {
      list.append("<sheet name='S%d' r:id='r%1$d'/>".formatted(i));
      links.append("<Relationship Id='r%d' Type='x/worksheet' Target='%1$d.xml'/>".formatted(i));
      files.put(
          "xl/" + i + ".xml",
          "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>");
    }
    files.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='r'>" + settings + "<sheets>" + list + "</sheets></workbook>");
    files.put("xl/_rels/workbook.xml.rels", "\uFEFF<Relationships>" + links + "</Relationships>");
    files.put("xl/s.xml", "<sst>" + sharedStrings + "</sst>");
    files.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/>
        <numFmt numFmtId='165' formatCode='[Red]0.0 "days"'/></numFmts>
        <cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>""");
    return zip(
        files.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, file -> file.getValue().getBytes(UTF_8))));
  }

  /** The XML of a row. A cell that starts with {@code <} is XML already, and any other is text. */
  static String row(String... cells) {
    return Arrays.stream(cells)
        .map(
            cell ->
                cell.startsWith("<") ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
        .collect(Collectors.joining("", "<row>", "</row>"));
  }
}
