package io.seedplex.docs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern CODE_SPAN = Pattern.compile("`[^`\n]+`");
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!\\w+:)([^)\\s]+)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.+)$");
  private static final Pattern MENTION = Pattern.compile("\\b(docs/[\\w-]+\\.md(?:#[\\w-]+)?)");

  @Test
  void everyRelativeLinkInTheManualLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : Stream.concat(Stream.of(README), pages().stream()).toList()) {
      brokenLinks(page).forEach(link -> broken.add(page + ": " + link));
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void everyPageThatTheCodeOrTheDeploymentFilesNameExists() throws IOException {
    List<String> broken = new ArrayList<>();
    for (String root :
        List.of("bin", "docker-compose.yml", "helm", "k8s", "src/main", "src/test/java")) {
      for (Path file : filesUnder(Path.of(root))) {
        // This character set accepts any bytes, and the names of pages are ASCII.
        for (String mention : matches(MENTION, Files.readString(file, ISO_8859_1))) {
          if (!resolves(README, mention)) {
            broken.add(file + ": " + mention);
          }
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theReadmeLinksToEveryPage() throws IOException {
    assertThat(links(README))
        .containsAll(pages().stream().map(page -> "docs/" + page.getFileName()).toList());
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("other.md"), "# `seedplex.edges`, at last\n## Twice\n## Twice");
    Path page =
        Files.writeString(
            folder.resolve("page.md"),
            """
            # Top
            [a](#top) [b](other.md#seedplexedges-at-last) [c](other.md#twice-1) [d](https://example.org)
            [e](gone.md) ![f](gone.svg) [g](other.md#top) [h](#comment) `[i](code.md)`
            ```sh
            # comment
            ```
            """);

    assertThat(brokenLinks(page))
        .containsExactly("gone.md", "gone.svg", "other.md#top", "#comment");
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : links(page)) {
      if (!resolves(page, link)) {
        broken.add(link);
      }
    }
    return broken;
  }

  private static List<String> links(Path page) throws IOException {
    return matches(RELATIVE_LINK, CODE_SPAN.matcher(prose(page)).replaceAll(""));
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] fileAndAnchor = link.split("#", 2);
    Path target = fileAndAnchor[0].isEmpty() ? page : page.resolveSibling(fileAndAnchor[0]);
    return Files.exists(target)
        && (fileAndAnchor.length == 1 || anchors(target).contains(fileAndAnchor[1]));
  }

  /** The anchors that GitHub gives to a page's headings. It numbers those that repeat. */
  private static Set<String> anchors(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (String heading : matches(HEADING, prose(page))) {
      String plain =
          heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-');
      String anchor = plain;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = plain + "-" + repeat;
      }
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> pages() throws IOException {
    return filesUnder(Path.of("docs")).stream()
        .filter(file -> file.toString().endsWith(".md"))
        .toList();
  }

  private static List<Path> filesUnder(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
