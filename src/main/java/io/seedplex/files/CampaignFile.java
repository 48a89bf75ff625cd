package io.seedplex.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.events.Campaign;
import io.seedplex.events.Event;
import io.seedplex.events.EventParser;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The file of an export that holds the campaigns' settings, with one event on each line. */
public final class CampaignFile {
  private CampaignFile() {}

  /** Writes the file, and returns its name. */
  static String write(List<Campaign> campaigns, OutputFolder folder) throws IOException {
    return folder.writeText(
        "campaigns.jsonl",
        campaigns.stream()
            .map(campaign -> new String(campaign.toEvent(), UTF_8))
            .collect(Collectors.joining("\n")));
  }

  public static List<Campaign> read(Path path) {
    return TextFile.read(
        path,
        file -> {
          List<Campaign> campaigns = new ArrayList<>();
          for (LineReader lines = file.lines(); lines.next(); ) {
            byte[] line = Arrays.copyOfRange(lines.bytes(), lines.from(), lines.to());
            if (line.length > 0) {
              Event event = EventParser.parse(Event.Type.CAMPAIGN, line, 0).event();
              campaigns.add(((Event.RestoreCampaign) event).campaign());
            }
          }
          return campaigns;
        });
  }
}
