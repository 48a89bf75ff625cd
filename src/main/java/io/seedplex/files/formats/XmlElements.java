package io.seedplex.files.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * The elements of an XML file, one by one, from the JDK's parser. It reads no DTD, so it expands no
 * entity and opens nothing else.
 */
final class XmlElements {
  private static final int MOST_DEPTH = 64;

  /**
   * The parser's own limits, whose defaults differ between JDKs; 0 is none. It counts each escaped
   * ampersand toward the sizes of entities, though without a DTD nothing can grow.
   */
  private static final Map<String, Integer> PARSER_LIMITS =
      Map.of(
          "jdk.xml.totalEntitySizeLimit", 0,
          "jdk.xml.maxGeneralEntitySizeLimit", 0,
          "jdk.xml.maxElementDepth", 0,
          "jdk.xml.elementAttributeLimit", 10_000,
          "jdk.xml.maxXMLNameLimit", 1000);

  private final FileLog log;
  private final XMLStreamReader reader;
  private int depth;
  private boolean begun;

  /** The characters read since the last tag, which the parser may all be holding. */
  private long sinceTag;

  XmlElements(TextFile file) {
    log = file.log();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    PARSER_LIMITS.forEach(factory::setProperty);
    try {
      reader =
          factory.createXMLStreamReader(
              new Bounded(new InputStreamReader(file.lines().asStream(), UTF_8.newDecoder())));
    } catch (XMLStreamException e) {
      throw refusal(e);
    }
  }

  /** Gives each child of the current element, or the root, by name. What it leaves is skipped. */
  void forEachChild(Consumer<String> child) {
    int parent = depth;
    for (int event = next();
        depth >= parent && event != XMLStreamConstants.END_DOCUMENT;
        event = next()) {
      if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        child.accept(reader.getLocalName());
      }
    }
  }

  /** The text of the current element, and of any inside it that are named {@code inner}. */
  String text(String inner) {
    StringBuilder text = new StringBuilder();
    int own = depth;
    int wanted = own;
    for (int event = next(); depth >= own; event = next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        wanted = reader.getLocalName().equals(inner) ? depth : wanted;
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        wanted = depth < wanted ? own : wanted;
      } else if (isText(event) && depth == wanted && text.length() <= LineReader.MAX_BYTES) {
        text.append(reader.getText());
      }
    }
    return text.toString().strip();
  }

  private static boolean isText(int event) {
    return event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA;
  }

  /** An attribute of the element that has just started; empty if it has none. */
  String attribute(String name) {
    return requireNonNullElse(reader.getAttributeValue(null, name), "");
  }

  long line() {
    return reader.getLocation().getLineNumber();
  }

  private int next() {
    int event;
    try {
      event = reader.next();
    } catch (XMLStreamException e) {
      throw refusal(e);
    } catch (MissingResourceException e) {
      // The JDK's parser lacks the message for one of the faults that it finds.
      throw log.refusal(line(), "not valid XML: " + e.getKey());
    }
    if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
      depth += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
      sinceTag = 0;
      begun = true;
    }
    if (depth > MOST_DEPTH) {
      throw log.refusal(line(), "elements are nested deeper than the limit of " + MOST_DEPTH);
    }
    return event;
  }

  private InputException refusal(XMLStreamException e) {
    if (e.getNestedException() instanceof CharacterCodingException) {
      return log.refusal("it is not UTF-8 and declares no other encoding; name it with --encoding");
    }
    String cause =
        "not valid XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s)^.*?Message: ", "");
    return e.getLocation() == null
        ? log.refusal(cause)
        : log.refusal(e.getLocation().getLineNumber(), cause);
  }

  private final class Bounded extends FilterReader {
    Bounded(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] into, int from, int most) throws IOException {
      int count = super.read(into, from, most);
      if (count < 0 && !begun) {
        // Left to find this inside a DOCTYPE, Java 17's parser prints to standard error.
        throw log.refusal("not valid XML: it ends before its first element");
      }
      sinceTag += count;
      if (sinceTag > LineReader.MAX_BYTES) {
        throw log.refusal(
            "a tag or a text is longer than the limit of " + (LineReader.MAX_BYTES >> 20) + " MiB");
      }
      return count;
    }
  }
}
