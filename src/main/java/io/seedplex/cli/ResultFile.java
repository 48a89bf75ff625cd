package io.seedplex.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.JsonFields;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The reader of a result that was saved as JSON. Only each seed's {@code accounts} are required, so
 * a list of seeds can also be written by hand.
 */
final class ResultFile {
  private ResultFile() {}

  /** Returns the name of the campaign that a result says it belongs to. */
  static String campaign(Path path) {
    JsonNode name = read(path).path("campaign");
    if (!name.isTextual()) {
      throw new InputException(path + ": it names no campaign, so give it as NAME=FILE");
    }
    return name.asText();
  }

  private static JsonNode read(Path path) {
    if (path.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      throw new InputException(
          path + ": a result is read from what --json prints, since CSV does not keep ids exact");
    }
    JsonNode json = TextFile.readJson(path);
    // The HTTP routes return a job, which has the result in a field.
    return json.path("result").isObject() ? json.get("result") : json;
  }

  static List<Result.Seed> seeds(Path path) {
    JsonNode result = read(path);
    try {
      List<Result.Seed> seeds = new ArrayList<>();
      JsonFields fields = new JsonFields(result, "a result");
      for (JsonFields seed :
          fields.required(
              "seeds", JsonFields.list((name, value) -> new JsonFields(value, "a seed")))) {
        List<AccountId> accounts = seed.required("accounts", JsonFields.list(JsonFields::account));
        if (accounts.isEmpty()) {
          throw new InputException("seed " + (seeds.size() + 1) + " has no accounts");
        }
        double gain = seed.orElse("gain", JsonFields::amount, 0.0);
        seeds.add(new Result.Seed(seeds.size() + 1, gain, accounts));
      }
      return seeds;
    } catch (InputException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    }
  }
}
