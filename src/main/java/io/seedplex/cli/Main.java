package io.seedplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.UnavailableException;
import io.seedplex.model.InputException;
import io.seedplex.model.Version;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. It exits with 0 when done, 2 for a fault in the user's input, and else 1. */
@Command(
    name = "seedplex",
    description = "Tells a campaign whom to seed across several social networks.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionLine.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  /** Setting one up loads the classes that it uses, so a run sets up only its own. */
  private static final List<Class<?>> SUBCOMMANDS =
      List.of(
          DemoCommand.class,
          SolveCommand.class,
          EvaluateCommand.class,
          InspectCommand.class,
          ServeCommand.class,
          LoadCommand.class,
          RecomputeCommand.class,
          ExportCommand.class,
          TopicsCommand.class,
          GenerateCommand.class,
          CompareCommand.class,
          ExperimentsCommand.class);

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(args, writer(FileDescriptor.out), writer(FileDescriptor.err)));
  }

  /** Runs a command line, and returns its exit code. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line = new CommandLine(new Main());
    List<Class<?>> named =
        SUBCOMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    (named.isEmpty() ? SUBCOMMANDS : named).forEach(line::addSubcommand);
    HelpPage.groupFlags(line);
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((e, given) -> misuse(e, err))
        .setExecutionExceptionHandler((e, command, parsed) -> failure(e, err));
    try {
      if (args.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      int code = line.execute(args);
      return code == 0 && out.checkError()
          ? say(err, "the output could not be written", FAILED)
          : code;
    } catch (OutOfMemoryError e) {
      return failure(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int misuse(ParameterException e, PrintWriter err) {
    String hint = "see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
    Set<String> subcommands = e.getCommandLine().getSubcommands().keySet();
    if (e instanceof UnmatchedArgumentException unknown && !subcommands.isEmpty()) {
      return say(
          err,
          InputException.quote(unknown.getUnmatched().get(0))
              + " is no subcommand; they are "
              + String.join(", ", subcommands),
          BAD_INPUT);
    }
    if (e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()) {
      hint = "did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
    }
    return say(err, e.getMessage() + "; " + hint, BAD_INPUT);
  }

  private static int failure(Throwable failure, PrintWriter err) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException) {
        return say(err, String.valueOf(cause.getMessage()), BAD_INPUT);
      }
      if (cause instanceof OutOfMemoryError) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return say(
            err,
            "out of memory with a heap of %d MB; give Java more, as in JAVA_OPTS=-Xmx%dm"
                .formatted(megabytes, 2 * megabytes),
            FAILED);
      }
    }
    if (failure instanceof CommandException
        || failure instanceof UnavailableException
        || failure instanceof IOException
        || failure instanceof UncheckedIOException) {
      return say(err, String.valueOf(failure.getMessage()), FAILED);
    }
    say(err, "failed unexpectedly", FAILED);
    failure.printStackTrace(err);
    return FAILED;
  }

  private static int say(PrintWriter err, String message, int code) {
    err.println("seedplex: " + Terminal.safe(message));
    return code;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    OutputStream bytes =
        new FileOutputStream(stream) {
          @Override
          public void write(byte[] text, int from, int length) throws IOException {
            try {
              super.write(text, from, length);
            } catch (IOException e) {
              // A reader that has seen enough, as head has, is no failure. A full disk is one.
              if (!"Broken pipe".equals(e.getMessage())) {
                throw e;
              }
            }
          }
        };
    return new PrintWriter(bytes, true, UTF_8);
  }

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"seedplex " + Version.CURRENT};
    }
  }
}
