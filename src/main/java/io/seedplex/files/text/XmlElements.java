package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.InputException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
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
import org.jspecify.annotations.Nullable;

/**
 * A reader of an XML file's elements, one at a time, over the JDK's streaming parser. It ignores
 * any DTD, so it expands no entity and opens no other file or address. It also bounds the depth of
 * nesting and the size of a tag.
 */
public final class XmlElements {
  private static final int MAX_DEPTH = 64;

  /**
   * The parser's own limits, set here because their defaults differ between JDKs; 0 means no limit.
   * The limits on entities are off because the parser counts every escaped ampersand toward them,
   * and without a DTD no entity can grow.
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
  private boolean sawElement;

  /**
   * The number of characters read since the last tag. The parser may be holding all of them in
   * memory.
   */
  private long charsSinceTag;

  /** {@code utf8} is the XML text, without a byte-order mark. */
  public XmlElements(InputStream utf8, FileLog log) {
    this.log = log;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    PARSER_LIMITS.forEach(factory::setProperty);
    try {
      Reader text = new InputStreamReader(utf8, UTF_8.newDecoder());
      reader = factory.createXMLStreamReader(new BoundedReader(text));
    } catch (XMLStreamException e) {
      throw refusal(e);
    }
  }

  /**
   * Calls {@code child} with the name of each child of the current element, or at the start with
   * the root's name. Whatever the callback does not read of a child is skipped.
   */
  public void forEachChild(Consumer<String> child) {
    int parent = depth;
    for (String name = nextChild(parent); name != null; name = nextChild(parent)) {
      child.accept(name);
    }
  }

  /**
   * Moves to the next child of the element that is open at the depth {@code parent}, and returns
   * its name. Returns null once that element has ended.
   */
  public @Nullable String nextChild(int parent) {
    int event;
    while ((event = next()) != XMLStreamConstants.END_DOCUMENT && depth >= parent) {
      if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return reader.getLocalName();
      }
    }
    return null;
  }

  /** The number of elements that are open, which is 1 inside the root. */
  public int depth() {
    return depth;
  }

  /**
   * Reads the current element to its end. Returns its own text, together with that of any
   * descendants named {@code inner}.
   */
  public String text(String inner) {
    return exactText(inner).strip();
  }

  /** Like {@link #text}, but keeps the white space around the text. */
  public String exactText(String inner) {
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
    return text.toString();
  }

  private static boolean isText(int event) {
    return event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA;
  }

  /**
   * An attribute of the element that has just started, or an empty string if it has none of that
   * name.
   */
  public String attribute(String name) {
    return requireNonNullElse(reader.getAttributeValue(null, name), "");
  }

  public long line() {
    return reader.getLocation().getLineNumber();
  }

  private int next() {
    int event;
    try {
      event = reader.next();
    } catch (XMLStreamException e) {
      throw refusal(e);
    } catch (MissingResourceException e) {
      // For one kind of malformed XML, the JDK's parser fails while it looks up its own error
      // message.
      throw log.refusal(line(), "not valid XML: " + e.getKey());
    }
    if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
      depth += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
      charsSinceTag = 0;
      sawElement = true;
    }
    if (depth > MAX_DEPTH) {
      throw log.refusal(line(), "elements are nested deeper than the limit of " + MAX_DEPTH);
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

  /** The parser's input, which refuses the file before one tag or text can fill the heap. */
  private final class BoundedReader extends FilterReader {
    BoundedReader(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] into, int from, int length) throws IOException {
      int count = super.read(into, from, length);
      if (count < 0 && !sawElement) {
        // If the file ends inside a DOCTYPE, the parser of Java 17 prints to standard error.
        // Refusing the file here prevents that.
        throw log.refusal("not valid XML: it ends before its first element");
      }
      charsSinceTag += count;
      if (charsSinceTag > LineReader.MAX_BYTES) {
        int limit = LineReader.MAX_BYTES >> 20;
        throw log.refusal("a tag or a text is longer than the limit of " + limit + " MiB");
      }
      return count;
    }
  }
}
