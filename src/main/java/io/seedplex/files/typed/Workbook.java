package io.seedplex.files.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.XmlElements;
import io.seedplex.model.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The workbook-wide parts of an .xlsx file: the list of sheets, the table of strings to which cells
 * refer, and the styles that tell a date from a number. A workbook is a zip archive of XML files,
 * as ECMA-376 describes.
 */
public final class Workbook {
  /** The entry by which a zip archive is recognized as a workbook. */
  public static final String MAIN_ENTRY = "xl/workbook.xml";

  /** What a string takes in memory besides its characters, in bytes. */
  private static final int STRING_OVERHEAD = 48;

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Entries entries;
  private final FileLog log;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final List<NumberStyle> styles = new ArrayList<>();
  private long heapLeft = Runtime.getRuntime().maxMemory() / 3;
  private boolean datesFrom1904;
  private boolean recalculatesOnLoad;

  /** The files in the workbook's archive. */
  public interface Entries {
    /** Returns null if there is no file of this name. */
    @Nullable InputStream open(String name) throws IOException;
  }

  /** {@code entry} is the name of the file in the archive that holds the sheet's rows. */
  record Sheet(String name, String entry, boolean hidden) {}

  public Workbook(Entries entries, FileLog log) throws IOException {
    this.entries = entries;
    this.log = log;
    Map<String, String> sheetEntries = new HashMap<>();
    Map<String, String> otherEntries = new HashMap<>();
    readChildren(
        "xl/_rels/workbook.xml.rels",
        (xml, element) -> {
          String type = xml.attribute("Type").replaceFirst(".*/", "");
          String target = xml.attribute("Target");
          String entry = keep(target.startsWith("/") ? target.substring(1) : "xl/" + target);
          if (type.equals("worksheet")) {
            sheetEntries.put(keep(xml.attribute("Id")), entry);
          } else {
            otherEntries.put(keep(type), entry);
          }
        });
    readChildren(MAIN_ENTRY, (xml, element) -> readSetting(xml, element, sheetEntries));
    if (otherEntries.containsKey("sharedStrings")) {
      readChildren(
          otherEntries.get("sharedStrings"), (xml, element) -> strings.add(keep(readString(xml))));
    }
    if (otherEntries.containsKey("styles")) {
      Map<String, NumberStyle> custom = new HashMap<>();
      readChildren(otherEntries.get("styles"), (xml, element) -> readStyles(xml, element, custom));
    }
  }

  private void readChildren(String entry, BiConsumer<XmlElements, String> child)
      throws IOException {
    try (InputStream in = open(entry)) {
      XmlElements xml = new XmlElements(in, log);
      xml.forEachChild(root -> xml.forEachChild(element -> child.accept(xml, element)));
    }
  }

  /** Opens one of the workbook's XML files, after any byte-order mark. */
  InputStream open(String entry) throws IOException {
    InputStream in = entries.open(entry);
    if (in == null) {
      throw damaged("it lacks " + InputException.quote(entry));
    }
    InputStream buffered = new BufferedInputStream(in);
    buffered.mark(3);
    if (!Arrays.equals(buffered.readNBytes(3), "\uFEFF".getBytes(UTF_8))) {
      buffered.reset();
    }
    return buffered;
  }

  private void readSetting(XmlElements xml, String element, Map<String, String> sheetEntries) {
    switch (element) {
      case "workbookPr" -> datesFrom1904 = xml.attribute("date1904").matches("1|true");
      case "calcPr" -> recalculatesOnLoad = xml.attribute("fullCalcOnLoad").matches("1|true");
      case "sheets" ->
          xml.forEachChild(
              sheet -> {
                // A sheet that is only a chart is not in sheetEntries, and is skipped.
                String entry = sheetEntries.get(xml.attribute("id"));
                if (entry != null) {
                  sheets.add(
                      new Sheet(
                          keep(xml.attribute("name")),
                          entry,
                          xml.attribute("state").matches("hidden|veryHidden")));
                }
              });
      default -> {}
    }
  }

  private void readStyles(XmlElements xml, String element, Map<String, NumberStyle> custom) {
    if (element.equals("numFmts")) {
      xml.forEachChild(
          format ->
              custom.put(
                  keep(xml.attribute("numFmtId")),
                  NumberStyle.ofCode(xml.attribute("formatCode"))));
    } else if (element.equals("cellXfs")) {
      xml.forEachChild(
          style -> {
            String format = keep(xml.attribute("numFmtId"));
            styles.add(custom.getOrDefault(format, NumberStyle.ofBuiltIn(format)));
          });
    }
  }

  /** Reads a string, which may be split into runs of different fonts and carry a pronunciation. */
  String readString(XmlElements xml) {
    StringBuilder text = new StringBuilder();
    xml.forEachChild(
        element -> {
          if (element.equals("t") || element.equals("r")) {
            text.append(element.equals("t") ? xml.exactText("") : runText(xml));
          }
          if (text.length() > LineReader.MAX_BYTES) {
            throw damaged("a cell is longer than any that a spreadsheet writes");
          }
        });
    return clean(text.toString());
  }

  private static String runText(XmlElements xml) {
    int run = xml.depth();
    for (String child = xml.nextChild(run); child != null; child = xml.nextChild(run)) {
      if (child.equals("t")) {
        return xml.exactText("");
      }
    }
    return "";
  }

  /** Decodes escapes such as _x000D_, and drops the spaces around a cell as a CSV reader does. */
  static String clean(String text) {
    String decoded =
        !text.contains("_x")
            ? text
            : ESCAPE
                .matcher(text)
                .replaceAll(
                    code ->
                        Matcher.quoteReplacement(
                            String.valueOf((char) Integer.parseInt(code.group(1), 16))));
    int from = 0;
    int to = decoded.length();
    while (from < to && isSpace(decoded.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(decoded.charAt(to - 1))) {
      to--;
    }
    return decoded.substring(from, to);
  }

  private static boolean isSpace(char character) {
    return character == ' ' || character == '\t' || character == '\u00A0';
  }

  /**
   * Returns {@code text} after counting the memory that it will keep. It refuses the workbook once
   * such texts take more than a third of the heap.
   */
  private String keep(String text) {
    heapLeft -= STRING_OVERHEAD + 2L * text.length();
    if (heapLeft < 0) {
      throw log.refusal(
          "its strings need more than a third of the heap; save the sheet as CSV, or raise -Xmx");
    }
    return text;
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String sharedString(int index) {
    if (index < 0 || index >= strings.size()) {
      throw damaged("a cell refers to a string that it does not have");
    }
    return strings.get(index);
  }

  NumberStyle style(int index) {
    return index >= 0 && index < styles.size() ? styles.get(index) : NumberStyle.PLAIN;
  }

  boolean datesFrom1904() {
    return datesFrom1904;
  }

  /** Whether the program that wrote the workbook left its formulas for a spreadsheet to compute. */
  boolean recalculatesOnLoad() {
    return recalculatesOnLoad;
  }

  InputException damaged(String cause) {
    return log.refusal("the workbook is damaged: " + cause);
  }
}
