package io.seedplex.cli;

import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * The layout of {@code --help}. It lists a subcommand's own flags first, and then the shared flags
 * under one heading for each class that declares them.
 */
final class HelpPage {
  private static final List<Section> SECTIONS =
      List.of(
          new Section("The command:", Set.of(CommandFlags.class)),
          new Section("The method:", Set.of(MethodFlags.class, LocalEngineFlags.class)),
          new Section("People and adoptions:", Set.of(InputFlags.class)),
          new Section("Layers:", Set.of(LayerFlags.class)),
          new Section("How files are read:", Set.of(ReadFlags.class)),
          new Section("The instance:", Set.of(ServerFlags.class)),
          new Section("Kafka and settings:", Set.of(KafkaFlags.class, SettingFlags.class)),
          new Section("Output:", Set.of(OutputFlags.class)));

  private record Section(String heading, Set<Class<?>> classes) {
    boolean has(OptionSpec flag) {
      return flag.userObject() instanceof Member field
          && classes.contains(field.getDeclaringClass());
    }
  }

  private HelpPage() {}

  /**
   * Installs the layout. It applies only to subcommands that have already been added to {@code
   * line}.
   */
  static void groupFlags(CommandLine line) {
    Map<String, IHelpSectionRenderer> parts = new HashMap<>(line.getHelpSectionMap());
    parts.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpPage::flags);
    line.setHelpSectionMap(parts);
  }

  private static String flags(Help help) {
    List<OptionSpec> own = new ArrayList<>(help.commandSpec().options());
    StringBuilder shared = new StringBuilder();
    for (Section section : SECTIONS) {
      List<OptionSpec> flags = own.stream().filter(section::has).toList();
      if (own.removeAll(flags)) {
        shared.append(help.createHeading("%n%s%n", section.heading));
        shared.append(help.optionListExcludingGroups(flags));
      }
    }
    return help.optionListExcludingGroups(own) + shared;
  }
}
