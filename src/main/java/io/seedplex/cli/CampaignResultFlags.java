package io.seedplex.cli;

import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/**
 * The flag that gives a job on files the results which the service would have of other campaigns.
 */
final class CampaignResultFlags {
  @Option(
      names = "--campaign-result",
      paramLabel = "[NAME=]FILE",
      description =
          "A campaign's result in JSON, for selectors such as --exclude campaign=NAME. NAME defaults to the result's own campaign.")
  List<String> results = new ArrayList<>();

  /** Returns the seeds of each campaign, and refuses a command that selects any other. */
  Map<String, List<Result.Seed>> read(Command command) {
    Map<String, List<Result.Seed>> campaigns = new HashMap<>();
    for (String text : results) {
      Map.Entry<String, Path> file = InputFlags.namedFile("--campaign-result", text);
      String name = file.getKey().isEmpty() ? ResultFile.campaign(file.getValue()) : file.getKey();
      if (campaigns.put(name, ResultFile.seeds(file.getValue())) != null) {
        throw new InputException(
            "--campaign-result gives the campaign %s twice; name each as NAME=FILE"
                .formatted(InputException.quote(name)));
      }
    }
    List<String> missing =
        command.selectedCampaigns().stream()
            .filter(name -> !campaigns.containsKey(name))
            .map(InputException::quote)
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "give --campaign-result NAME=FILE for each campaign that the command selects; missing: "
              + String.join(", ", missing));
    }
    return campaigns;
  }
}
