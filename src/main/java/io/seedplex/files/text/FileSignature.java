package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The kinds of file that are told apart by their opening bytes, whatever the file is called. */
public enum FileSignature {
  GZIP("\\x1F\\x8B"),
  BZIP2("BZh[1-9](1AY&SY|\\x17rE8P)"),
  ZSTD("\\(\\xB5/\\xFD|[P-_]\\*M\\x18"),
  ZIP("PK(\\x03\\x04|\\x05\\x06)"),
  TAR(".{257}ustar(\\x00|  \\x00)"),
  PARQUET("PAR1[\\x15\\x19]"),
  /** Anything else, which is taken for text. */
  TEXT("");

  private static final int START_BYTES = 512;
  private static final String SAVE_TABLE = "; save it as Parquet or CSV";
  private static final String SAVE_SHEET = "; save it as .xlsx or CSV";
  private static final String REPACK = "; unpack it, or pack it with gzip, zstd, bzip2 or zip";

  /**
   * Common formats that Seedplex cannot read. Each entry has a pattern for the opening bytes, and
   * advice for the user.
   */
  private static final List<Map.Entry<Pattern, String>> UNREAD =
      List.of(
          unread(
              "\\xD0\\xCF\\x11\\xE0",
              "an Excel workbook of the old kind (.xls), or one with a password; save it as .xlsx or CSV, without a password"),
          unread(
              "ORC[\\x00-\\x08\\x0B\\x0E-\\x1F\\x80-\\xFF]|ORC.{0,40}\\x00",
              "an ORC file" + SAVE_TABLE),
          unread(
              "ARROW1\\x00|FEA1\\x00|\\xFF{4}..\\x00\\x00", "a Feather or Arrow file" + SAVE_TABLE),
          unread("Obj\\x01", "an Avro file" + SAVE_TABLE),
          unread(
              "PARE[^\\p{Print}\\s]|PARE.{0,3}\\x00",
              "an encrypted Parquet file; save it without encryption"),
          unread(
              "\\x80[\\x02-\\x05]",
              "a Python pickle; save a table as Parquet or CSV, and a graph as GraphML"),
          unread("\\x93NUMPY", "a NumPy array; save it as CSV or Matrix Market"),
          unread("MATLAB \\d\\.\\d MAT-file", "a MATLAB file; save it as CSV or Matrix Market"),
          unread("\\x89HDF\\r", "an HDF5 file" + SAVE_TABLE),
          unread(
              "RD[XAB][23]\\n|X\\n\\x00\\x00\\x00[\\x02\\x03]",
              "an R data file; save a table as Parquet or CSV, and a graph as GraphML"),
          unread("<stata_dta>|[q-s][\\x01\\x02]\\x01\\x00", "a Stata file" + SAVE_TABLE),
          unread("\\$FL[23]@\\(#\\)", "an SPSS file" + SAVE_TABLE),
          unread("SQLite format 3\\x00", "an SQLite database; export the table as CSV"),
          unread(".{8}DUCK.\\x00", "a DuckDB database; export the table as Parquet or CSV"),
          unread("PGDMP[\\x00-\\x08]", "a PostgreSQL dump; export the table as CSV"),
          unread("%PDF-\\d", "a PDF document; export the data behind it as CSV"),
          unread("\\x89PNG|\\xFF\\xD8\\xFF", "a picture; export the data behind it as CSV"),
          unread(
              "(\\xEF\\xBB\\xBF)?\\s*<(?i:!doctype html|html[\\s>]|table[\\s>])",
              "a web page; download the file itself, or save its table as CSV"),
          unread("<\\?xml.*(Excel\\.Sheet|<office:document)", "a spreadsheet in XML" + SAVE_SHEET),
          unread(
              "(?i:(strict\\s+)?digraph|graph)(\\s+(\\w+|\"[^\"]*\"))?\\s*\\{\\s*[^'\"\\s]",
              "a Graphviz file (DOT); save it as GML or GraphML"),
          unread(
              "version https://git-lfs",
              "a Git LFS pointer; fetch the file itself with git lfs pull"),
          unread("7z\\xBC\\xAF", "a 7z archive" + REPACK),
          unread("Rar!\\x1A", "a RAR archive" + REPACK),
          unread("\\xFD7zXZ", "packed with xz" + REPACK),
          unread("\\x04\"M\\x18", "packed with LZ4" + REPACK),
          unread("\\xFF\\x06\\x00\\x00sNaPpY|\\x82SNAPPY", "packed with Snappy" + REPACK),
          unread("\\x1F\\x9D", "packed with compress (.Z)" + REPACK));

  private final String opening;

  FileSignature(String opening) {
    this.opening = opening;
  }

  private static Map.Entry<Pattern, String> unread(String opening, String what) {
    return Map.entry(Pattern.compile(opening, Pattern.DOTALL), what);
  }

  /**
   * Recognizes a file by its first bytes, and refuses it if they show a format that Seedplex cannot
   * read.
   */
  static FileSignature of(byte[] first, FileLog log) {
    String start = new String(first, 0, Math.min(first.length, START_BYTES), ISO_8859_1);
    for (FileSignature signature : values()) {
      if (signature != TEXT
          && Pattern.compile(signature.opening, Pattern.DOTALL).matcher(start).lookingAt()) {
        return signature;
      }
    }
    for (Map.Entry<Pattern, String> format : UNREAD) {
      if (format.getKey().matcher(start).lookingAt()) {
        throw log.refusal("it is " + format.getValue());
      }
    }
    return TEXT;
  }
}
