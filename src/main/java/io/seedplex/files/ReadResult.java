package io.seedplex.files;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.Multiplex;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The outcome of reading: the multiplex, and a report on each file.
 *
 * @param warnings problems that concern several files together, such as layers with equal ids and
 *     no links
 * @param edgeRows each layer's edges as its file lists them, before repeated pairs were merged, by
 *     the layer's name; empty unless {@link MultiplexReader#readWithRows} read them
 * @param campaignFiles the {@link CampaignFile}s that the manifests name, which are read only to
 *     load them into the service
 */
public record ReadResult(
    Multiplex multiplex,
    List<FileReport> files,
    List<String> warnings,
    Map<String, EdgeChanges> edgeRows,
    List<Path> campaignFiles) {}
