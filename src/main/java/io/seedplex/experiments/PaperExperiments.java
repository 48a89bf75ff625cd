package io.seedplex.experiments;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Ageing;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import io.seedplex.report.HtmlReport;
import io.seedplex.report.LinePlot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The experiments of Kuhnle et al. Each adds a section to one report. */
public final class PaperExperiments {
  private static final List<ComparedAlgorithm> ALL = List.of(ComparedAlgorithm.values());
  private static final GeneratorOptions SCALE_FREE =
      GeneratorOptions.ofPaper(GeneratorOptions.Kind.BA);
  private static final GeneratorOptions LARGE = GeneratorOptions.ofPaper(GeneratorOptions.Kind.ER);
  private static final int WORLDS = 500;
  private static final String FOUR_HOPS = "{\"hops\":4}";

  /** CELF++ in every algorithm, as in the paper, and on as many cascades so that times compare. */
  private static final String CELF =
      "{\"hops\":4,\"estimator\":\"simulation\",\"simulations\":200}";

  private static final String IMM = "{\"layerAlgorithm\":\"imm\",\"epsilon\":0.5}";

  private final TimedEngine engine;
  private final HtmlReport report;

  public PaperExperiments(TimedEngine engine, HtmlReport report) {
    this.engine = engine;
    this.report = report;
    report.paragraph(ComparisonPage.key());
  }

  /** All algorithms on three scale-free layers, without overlap and with much. */
  public void scaleFree() {
    ComparisonPlan plan = ComparisonPlan.of(ALL, List.of(1, 5, 10, 20, 40), CELF, WORLDS);
    for (int overlap : List.of(0, 500)) {
      String title = "scale-free, overlap " + overlap;
      start("Three layers, " + title);
      Multiplex multiplex = MultiplexGenerator.generate(SCALE_FREE.overlapping(overlap));
      ComparisonPage.addTo(
          report, Comparison.run(engine, multiplex, plan), "scale-free-" + overlap, title);
    }
  }

  /** What overlap does to ISF on uniform layers, and to KSN on scale-free ones. */
  public void overlap() {
    start("The role of overlapping people");
    report.paragraph(
        "ISF runs on an IC and an LT layer of the Erdos-Renyi kind, with 1,000 accounts, 4,000 edges and weights"
            + " up to 1 in each. KSN runs on the three scale-free layers. Cascades end after 4 hops.");
    GeneratorOptions uniform =
        new GeneratorOptions(GeneratorOptions.Kind.ER, 2, 1000, 4, 0, List.of("IC", "LT"), 1, 0);
    ParameterSweep isf =
        ParameterSweep.run(
            engine,
            "overlap",
            List.of(50, 100, 200, 300, 400),
            uniform::overlapping,
            ComparisonPlan.of(
                List.of(ComparedAlgorithm.ISF), List.of(5, 10, 20, 40), FOUR_HOPS, WORLDS));
    LinePlot reach =
        new LinePlot("ISF on two Erdos-Renyi layers", "Overlapping people", "People reached");
    report.plot("overlap-isf", isf.bySeedCount(reach, ComparisonRow::reach).svg());
    report.file("overlap-isf.csv", isf.csv());

    ParameterSweep ksn =
        ParameterSweep.run(
            engine,
            "overlap",
            List.of(0, 100, 200, 300, 400, 500),
            SCALE_FREE::overlapping,
            ComparisonPlan.of(List.of(ComparedAlgorithm.KSN), List.of(1, 5, 20), CELF, WORLDS));
    LinePlot share =
        new LinePlot(
            "KSN on three scale-free layers", "Overlapping people", "People reached, in %");
    report.plot(
        "overlap-ksn",
        ksn.bySeedCount(share, o -> 100 * o.reach() / o.judged().snapshot().people()).svg());
    report.file("overlap-ksn.csv", ksn.csv());
  }

  /** KSN with IMM in each layer, as the layers grow in number and in size. */
  public void scaling() {
    start("How KSN scales");
    report.paragraph(
        "100 seeds on Erdos-Renyi layers of degree 5, with weights up to 0.1, and with a tenth of each layer"
            + " in all of them. Every command has "
            + IMM
            + ".");
    scale(
        "layers",
        "Layers of 100,000 accounts",
        List.of(5, 9, 13, 17),
        layers -> LARGE.sized(layers, 100_000));
    List<Integer> sizes = IntStream.rangeClosed(11, 17).mapToObj(power -> 1 << power).toList();
    scale(
        "accounts", "Accounts in each of 10 layers", sizes, accounts -> LARGE.sized(10, accounts));
  }

  /**
   * All algorithms on three co-authorship networks, with the paper's models and with IC and LT
   * swapped.
   *
   * @param authors as {@link #checkCoauthors} accepts them
   */
  public void coauthors(Multiplex authors) {
    ComparisonPlan plan = ComparisonPlan.of(ALL, List.of(10, 30, 50), FOUR_HOPS, WORLDS);
    start("Co-authors, with LT, IC and LT");
    Multiplex asInPaper = reweighted(authors, List.of("LT", "IC", "LT"));
    ComparisonPage.addTo(
        report, Comparison.run(engine, asInPaper, plan), "coauthors", "co-authors");
    start("Co-authors, with IC, LT and IC");
    Multiplex swapped = reweighted(authors, List.of("IC", "LT", "IC"));
    ComparisonPage.addTo(
        report, Comparison.run(engine, swapped, plan), "coauthors-swapped", "models swapped");
    start("Co-authors, with LT, IC and LT, by CELF++");
    ComparisonPlan celf =
        ComparisonPlan.of(
            List.of(
                ComparedAlgorithm.ISF,
                ComparedAlgorithm.KSN,
                ComparedAlgorithm.ES,
                ComparedAlgorithm.BSN),
            List.of(50),
            CELF,
            WORLDS);
    ComparisonPage.addTo(
        report, Comparison.run(engine, asInPaper, celf), "coauthors-celf", "co-authors, by CELF++");
  }

  /** Refuses what cannot be the co-author multiplex, before the long work. */
  public static Multiplex checkCoauthors(Multiplex authors) {
    if (authors.layers().size() != 3) {
      throw new InputException(
          "the co-author multiplex has 3 layers (cond-mat, hep-th and netscience), but this one has "
              + authors.layers().size());
    }
    return authors;
  }

  private void scale(
      String varied, String across, List<Integer> values, IntFunction<GeneratorOptions> recipe) {
    ParameterSweep sweep =
        ParameterSweep.run(
            engine,
            varied,
            values,
            recipe,
            ComparisonPlan.of(List.of(ComparedAlgorithm.KSN), List.of(100), IMM, WORLDS));
    LinePlot time = new LinePlot("Running time by " + varied, across, ComparisonPage.TIME_AXIS);
    report.plot(
        "scaling-" + varied, sweep.byContender(time, " with IMM", ComparisonRow::cpuSeconds).svg());
    report.file("scaling-" + varied + ".csv", sweep.csv());
  }

  /** Gives each edge a uniform weight, and the layers these models from the largest down. */
  static Multiplex reweighted(Multiplex multiplex, List<String> models) {
    List<Layer> layers = new ArrayList<>(multiplex.layers());
    layers.sort(Comparator.comparing(layer -> -layer.edges().size()));
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < layers.size(); i++) {
      EdgeTable edges = layers.get(i).edges();
      EdgeChanges changes = new EdgeChanges();
      for (int target = 0; target < edges.accounts().size(); target++) {
        for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
          changes.edge(
              EdgeOp.SET,
              edges.accounts().get(edges.source(edge)),
              edges.accounts().get(target),
              MultiplexGenerator.weight(random, 1),
              0);
        }
      }
      LayerSettings settings =
          new LayerSettings(
              models.get(i), Direction.BOTH, Weights.GIVEN, null, null, null, null, null);
      layers.set(
          i,
          new Layer(
              layers.get(i).definition().with(settings),
              true,
              changes.applyTo(EdgeTable.EMPTY, Ageing.NONE)));
    }
    return new Multiplex(layers, multiplex.identities(), multiplex.erasures());
  }

  private void start(String title) {
    report.save();
    engine.log().accept(title);
    report.section(title);
  }
}
