package io.seedplex.files.formats;

import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions.Format;
import io.seedplex.files.text.TextFile;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The detector of a graph file's format. It looks at how the file starts, such as {@code *Vertices}
 * for Pajek or {@code graph [} for GML, and then at its extension. Anything else is a table.
 */
final class FormatDetector {
  private static final int START_CHARS = 1000;
  private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)%%? ?MatrixMarket");
  private static final Pattern XML = Pattern.compile("<(\\?xml|!--|!DOCTYPE|(\\w+:)?graphml|gexf)");
  private static final Pattern JSON_OBJECT = Pattern.compile("\\{\\s*+\"");
  private static final Pattern MULTINET =
      Pattern.compile("#(TYPE|VERSION|LAYERS|ACTORS|[A-Z]+ ATTRIBUTES)\\b");
  private static final Pattern PAJEK = Pattern.compile("(?i)\\*(vertices|network)\\s");
  private static final Pattern GML =
      Pattern.compile("(?i)(?:\\w++\\s++(?:\"[^\"]*+\"|[\\d.]++)\\s++){0,9}graph\\s*+\\[");
  private static final Map<String, Format> EXTENSIONS =
      Map.of(
          "gml",
          Format.GML,
          "graphml",
          Format.GRAPHML,
          "gexf",
          Format.GEXF,
          "sif",
          Format.SIF,
          "paj",
          Format.PAJEK,
          "mtx",
          Format.MTX,
          "mpx",
          Format.MPX);

  private FormatDetector() {}

  static Format detect(TextFile file) {
    if (file.typedRows() != null) {
      return Format.TABLE;
    }
    Format found = file.options().format() == null ? byContent(file) : file.options().format();
    if (found != null) {
      return found;
    }
    String name = file.name();
    String extension = name.substring(name.lastIndexOf('.') + 1);
    if (extension.equals("edges") && MuxVizReader.matches(file)) {
      file.log().guess("read as muxViz", "--format");
      return Format.MUXVIZ;
    }
    if (extension.equals("sif") && SifReader.hasHeader(file)) {
      return Format.TABLE;
    }
    return EXTENSIONS.getOrDefault(extension, Format.TABLE);
  }

  private static @Nullable Format byContent(TextFile file) {
    StringBuilder start = new StringBuilder();
    LineReader lines = file.lines().preview();
    while (start.length() < START_CHARS && lines.next()) {
      String line = lines.text().strip();
      if (start.isEmpty() && MATRIX_MARKET.matcher(line).lookingAt()) {
        return Format.MTX;
      }
      if (start.isEmpty() && MULTINET.matcher(line).lookingAt() && !line.contains(":")) {
        return Format.MPX;
      }
      if (!line.isEmpty() && !line.startsWith("#") && !line.startsWith("%")) {
        start.append(line).append('\n');
      }
    }
    if (XML.matcher(start).lookingAt()) {
      return Format.GRAPHML;
    }
    // JSON with an object for each row was recognized as a table earlier, so any JSON that gets
    // here is a node-link graph.
    if (JSON_OBJECT.matcher(start).lookingAt()) {
      return Format.NODELINK;
    }
    if (PAJEK.matcher(start).lookingAt()) {
      return Format.PAJEK;
    }
    return GML.matcher(start).lookingAt() ? Format.GML : null;
  }
}
