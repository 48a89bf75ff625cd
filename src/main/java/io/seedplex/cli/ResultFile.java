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

/** The seeds of a result in a file. Nothing else of it is needed, so a list can be typed. */
final class ResultFile {
  private ResultFile() {}

  static List<Result.Seed> seeds(Path path) {
    if (path.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      throw new InputException(
          path + ": a result is read from what --json prints, since CSV does not keep ids exact");
    }
    JsonNode json = TextFile.json(path);
    try {
      // A job, as the HTTP routes give it, has the result inside.
      JsonNode result = json.path("result").isObject() ? json.get("result") : json;
      List<Result.Seed> seeds = new ArrayList<>();
      for (JsonFields seed :
          new JsonFields(result, "a result")
              .required(
                  "seeds", JsonFields.list((name, value) -> new JsonFields(value, "a seed")))) {
        List<AccountId> accounts = seed.required("accounts", JsonFields.list(JsonFields::account));
        if (accounts.isEmpty()) {
          throw new InputException("seed " + (seeds.size() + 1) + " has no accounts");
        }
        seeds.add(
            new Result.Seed(
                seeds.size() + 1, seed.orElse("gain", JsonFields::amount, 0.0), accounts));
      }
      return seeds;
    } catch (InputException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    }
  }
}
