package io.seedplex.files.packing;

import static io.seedplex.model.InputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.UnpackLimit;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The choice of the files to read from a folder or an archive. The folder or archive must hold one
 * data file, or the parts of one table as Spark, DuckDB and warehouses write them. Files are parts
 * if their names differ only in numbers, so that {@code nodes.csv} and {@code edges.csv} are never
 * read as one.
 */
final class TableParts {
  static final int MAX_FILES = 100_000;

  /**
   * Matches the files to ignore: hidden files, markers such as _SUCCESS, and companions of a data
   * set such as README.
   */
  private static final Pattern NOT_DATA =
      Pattern.compile(
          "(?is)(.*/)?(\\.[^./]|_(?![^/]*=)).*|(.*/)?((readme|license|licence|citation|meta)(\\.[^/]*)?|manifest|thumbs\\.db|desktop\\.ini)");

  /** Matches a number, a hash or a UUID in the name of one of a table's files. */
  private static final Pattern NUMBER =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{16,}|\\d+");

  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern FOLDER_COLUMN = Pattern.compile("([^/=]+)=([^/]*)/");

  /**
   * Matches the names that tools such as Spark give to the files of a split table, once each number
   * is replaced by #.
   */
  private static final Pattern USUAL_PART =
      Pattern.compile("(part|data|#).*#.*|#.*|.*[-_]#(\\.(csv|parquet|json|snappy|gz).*)?");

  /**
   * File names which show that a folder or an archive is not a plain table, each with what to tell
   * the user.
   */
  private static final List<Map.Entry<String, String>> OTHER_CONTENTS =
      List.of(
          Map.entry(
              "(_delta_log|\\.hoodie)/.*|metadata/.*\\.metadata\\.json",
              "a Delta, Hudi or Iceberg table, whose files may hold deleted rows; export it as plain Parquet"),
          Map.entry(
              "_temporary/.*",
              "the output of a job that has not finished, since it has the folder _temporary"),
          Map.entry(
              "multiplex\\.json",
              "packed around a manifest; unpack it, and name the folder that holds multiplex.json"),
          Map.entry(
              "xl/workbook\\.bin", "a binary Excel workbook (.xlsb); save it as .xlsx or CSV"),
          Map.entry(
              "META-INF/manifest\\.xml",
              "an OpenDocument file such as .ods; save it as .xlsx or CSV"),
          Map.entry(
              "Index/Document\\.iwa", "a document of Apple's Numbers; export it as .xlsx or CSV"),
          Map.entry(
              "word/document\\.xml|ppt/presentation\\.xml",
              "a Word or PowerPoint document; save its table as CSV"),
          Map.entry("Project_xml", "a Gephi project; export the graph as GEXF or GraphML"),
          Map.entry(
              "networks/[^/]*\\.xgmml",
              "a Cytoscape session; export the network as GraphML or SIF"),
          Map.entry("[^/]*\\.npy", "a NumPy or SciPy archive; save it as CSV or Matrix Market"));

  private TableParts() {}

  /**
   * Returns the files of the one table in a folder and its subfolders, ordered by the numbers in
   * their names.
   */
  static List<StoredFile> inFolder(Path folder, UnpackLimit limit, FileLog log) throws IOException {
    List<StoredFile> parts = select(listFolder(folder, limit), log);
    // An export that was cut short has no manifest yet, and must not be mistaken for a whole graph.
    if (parts.size() == 1 && !USUAL_PART.matcher(shape(parts.get(0).fileName())).matches()) {
      throw log.refusal(
          "it is a folder with neither multiplex.json nor numbered parts; name the file %s itself"
              .formatted(quote(parts.get(0).name())));
    }
    return parts;
  }

  private static List<StoredFile> listFolder(Path folder, UnpackLimit limit) throws IOException {
    Path real = folder.toRealPath();
    try (Stream<Path> paths = Files.walk(real)) {
      return paths
          .filter(Files::isRegularFile)
          .limit(MAX_FILES + 1)
          .map(
              path ->
                  StoredFile.onDisk(
                      real.relativize(path).toString().replace('\\', '/'), path, limit))
          .toList();
    }
  }

  /**
   * Returns the files that hold data, ordered by the numbers in their names. It refuses the input
   * unless they form one table.
   */
  static List<StoredFile> select(List<StoredFile> files, FileLog log) {
    if (files.size() > MAX_FILES) {
      throw log.refusal(
          "it holds more than the limit of " + FileLog.formatCount(MAX_FILES) + " files");
    }
    for (Map.Entry<String, String> other : OTHER_CONTENTS) {
      Pattern entry = Pattern.compile("(.*/)?(" + other.getKey() + ")");
      if (files.stream().map(StoredFile::name).anyMatch(entry.asMatchPredicate())) {
        throw log.refusal("it is " + other.getValue());
      }
    }
    List<StoredFile> parts =
        files.stream()
            .filter(file -> !NOT_DATA.matcher(file.name()).matches())
            .map(file -> Map.entry(sortKey(file.name()), file))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    if (parts.isEmpty()) {
      throw log.refusal("it holds no file of data");
    }
    String shape = shape(parts.get(0).name());
    for (StoredFile part : parts) {
      if (!shape(part.name()).equals(shape)) {
        throw log.refusal(
            "it holds files that are not the parts of one table, such as %s and %s; name each file itself, after unpacking an archive"
                .formatted(quote(parts.get(0).name()), quote(part.name())));
      }
    }
    return parts;
  }

  /**
   * Returns the values that folders named {@code heading=value} add to each row of a file inside
   * them, by heading, as in Hive's layout.
   */
  static Map<String, String> folderColumns(StoredFile part) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (Matcher folder = FOLDER_COLUMN.matcher(part.name()); folder.find(); ) {
      String value =
          folder.group(2).matches("__HIVE_DEFAULT_PARTITION__|NULL") ? "" : folder.group(2);
      columns.put(unescape(folder.group(1)), unescape(value));
    }
    return columns;
  }

  private static String unescape(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  /**
   * Returns a file's path without its numbers and the values in {@code heading=value} folders. This
   * is the same for all the files of one table.
   */
  private static String shape(String name) {
    return NUMBER.matcher(FOLDER_COLUMN.matcher(name).replaceAll("$1=/")).replaceAll("#");
  }

  /** Puts each number's length before it, so that part-2 sorts before part-10. */
  private static String sortKey(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            number -> (char) ('a' + Math.min(25, number.group().length())) + number.group());
  }
}
