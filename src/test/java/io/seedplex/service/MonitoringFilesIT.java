package io.seedplex.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the alerts, the dashboard and their page to the metrics of a running service. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MonitoringFilesIT {
  private static final Pattern SELECTOR = Pattern.compile("(\\w+)\\{([^}]*)}");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)=~?\"[^\"]*\"");
  private static final Pattern GROUPING = Pattern.compile("by \\(([^)]*)\\)");

  /** The labels that Prometheus adds when it scrapes. */
  private static final Set<String> SCRAPED = Set.of("job", "namespace", "instance");

  private List<String> series;

  @BeforeAll
  void scrape(@TempDir Path folder) {
    try (TestInstallation install = new TestInstallation(folder, Map.of())) {
      TestHttpClient http = install.start("a");
      http.events("{\"type\":\"edge\",\"layer\":\"mail\",\"source\":\"a\",\"target\":\"b\"}");
      http.put("/admin/campaigns/spring", "{\"schedule\":\"1h\"}");
      await().atMost(Duration.ofMinutes(1)).until(() -> http.get("/seeds/spring").status() == 200);
      series =
          http.get("/prometheus").body().lines().filter(line -> !line.startsWith("#")).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"alerts.yml", "dashboard.json"})
  void queriesUseOnlyMetricsAndLabelsThatExist(String file) throws IOException {
    List<String> queries =
        new YAMLMapper()
            .readTree(Path.of("helm/seedplex/files", file).toFile())
            .findValuesAsText("expr");
    assertThat(queries)
        .isNotEmpty()
        .allSatisfy(
            query -> {
              assertThat(SELECTOR.matcher(query).replaceAll(""))
                  .as("a metric without a selector")
                  .doesNotContainPattern("(seedplex|jvm|process)_");
              assertThat(SELECTOR.matcher(query).results())
                  .isNotEmpty()
                  .filteredOn(selector -> !selector.group(1).equals("up"))
                  .allSatisfy(
                      selector ->
                          assertThat(seriesOf(selector.group(1)))
                              .as(query)
                              .anySatisfy(
                                  line -> assertThat(line).contains(needs(query, selector))));
            });
  }

  @Test
  void thePageNamesEveryMetricAndAlert() throws IOException {
    String page = Files.readString(Path.of("docs/monitoring.md"));
    assertThat(names(page, "`(seedplex_\\w+)`"))
        .isEqualTo(names(String.join("\n", series), "(?m)^(seedplex_\\w+)"));
    assertThat(names(page, "`(Seedplex\\w+)`"))
        .isEqualTo(
            names(Files.readString(Path.of("helm/seedplex/files/alerts.yml")), "alert: (\\w+)"));
  }

  /** The rules of promtool's that Micrometer's own binders are known to break. */
  @Test
  void namesFollowPrometheusRules() {
    Set<String> names = names(String.join("\n", series), "(?m)^(\\w+)");
    assertThat(names).isNotEmpty().noneMatch(name -> name.matches(".*_(ns|us|ms)(_.*)?"));
    assertThat(names)
        .filteredOn(name -> name.endsWith("_count"))
        .allMatch(
            name -> names.contains(name.replaceAll("_count$", "_sum")), "is part of a summary");
  }

  private List<String> seriesOf(String metric) {
    return series.stream().filter(line -> line.split("[{ ]")[0].equals(metric)).toList();
  }

  /** The text that a series must hold to answer the query: its name, and the labels asked for. */
  private static List<String> needs(String query, MatchResult selector) {
    List<String> needs = new ArrayList<>(List.of(selector.group(1)));
    MATCHER
        .matcher(selector.group(2))
        .results()
        .filter(each -> !SCRAPED.contains(each.group(1)))
        .forEach(each -> needs.add(each.group()));
    GROUPING
        .matcher(query)
        .results()
        .flatMap(each -> Arrays.stream(each.group(1).split(", ")))
        .filter(label -> !SCRAPED.contains(label))
        .forEach(label -> needs.add(label + "=\""));
    return needs;
  }

  private static Set<String> names(String text, String pattern) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(each -> each.group(1))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
