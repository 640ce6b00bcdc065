package io.vaultfs.cli;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Action;
import io.vaultfs.command.Client;
import io.vaultfs.command.FreeText;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.control.Console;
import io.vaultfs.control.ControlServer;
import io.vaultfs.control.Invocation;
import io.vaultfs.control.Locations;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.fs.VfsException;
import io.vaultfs.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntBiFunction;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** Turns a command line into an exit status, and every failure into one line. */
final class Dispatcher {
  private static final int FAILED = 1;
  private static final int WRONG_USAGE = 2;

  private Dispatcher() {}

  /** Runs a command in the process that the user started. */
  static int runHere(List<String> words, String terminals, Console console) {
    Invocation invocation = new Invocation(words, Locations.of(Map.of()), "", terminals);
    return run(
        invocation,
        console,
        (action, terminal) ->
            action.start(new Client(invocation, terminal, Dispatcher::handlerFor)));
  }

  /** Runs the commands that clients send to a daemon. */
  static ControlServer.Handler handlerFor(Daemon daemon) {
    return (invocation, console) ->
        run(invocation, console, (action, terminal) -> action.serve(daemon, invocation, terminal));
  }

  static int run(Invocation invocation, Console console, ToIntBiFunction<Action, Terminal> runner) {
    Terminal terminal = new Terminal(console, invocation.terminals());
    try {
      Words words = Words.split(invocation.words());
      if (!words.isComplete()) {
        return explain(words, terminal);
      }
      CommandLine parser = parse(words);
      if (parser.isUsageHelpRequested()) {
        terminal.printOwnText(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return 0;
      }
      Arguments.check(words.name(), parser);
      return runner.applyAsInt(parser.getCommand(), terminal);
    } catch (UsageException e) {
      terminal.error(requireNonNull(e.getMessage()));
      return WRONG_USAGE;
    } catch (VfsException e) {
      terminal.error(requireNonNull(e.getMessage()));
      return FAILED;
    } catch (RuntimeException | Error e) {
      LoggerFactory.getLogger(Dispatcher.class).error("A command failed", e);
      terminal.error("unexpected failure: " + e + "; the log in the vault has the details");
      return FAILED;
    }
  }

  static CommandLine parse(Words words) {
    CommandLine parser = Commands.parser(words.name());
    List<String> arguments = words.arguments();
    if (parser.getCommand() instanceof FreeText) {
      arguments = words.withTextLast(option -> takesValue(parser, option));
    }
    try {
      parser.parseArgs(arguments.toArray(String[]::new));
      return parser;
    } catch (CommandLine.ParameterException e) {
      String cause =
          requireNonNull(e.getMessage())
              .replaceFirst("^Error: ", "")
              .replaceFirst("is not (a long|an int)$", "is not a whole number");
      throw new UsageException(
          cause + suggestion(e) + "; see 'vaultfs " + words.name() + " --help'");
    }
  }

  private static String suggestion(CommandLine.ParameterException failure) {
    if (!(failure instanceof CommandLine.UnmatchedArgumentException unknown)
        || !unknown.isUnknownOption()) {
      return "";
    }
    return Spelling.closest(
            unknown.getUnmatched().get(0),
            failure.getCommandLine().getCommandSpec().optionsMap().keySet())
        .map(meant -> "; did you mean " + meant + "?")
        .orElse("");
  }

  private static boolean takesValue(CommandLine parser, String option) {
    CommandLine.Model.OptionSpec known = parser.getCommandSpec().optionsMap().get(option);
    return known != null && known.arity().max() > 0;
  }

  /** Answers a command line that names no command. */
  private static int explain(Words words, Terminal terminal) {
    if (words.arguments().contains("--version") || words.arguments().contains("-V")) {
      terminal.line("vaultfs " + Dispatcher.class.getPackage().getImplementationVersion());
    } else if (words.arguments().contains("--help") || words.arguments().contains("-h")) {
      terminal.printOwnText(
          Commands.overview(words.name()).getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else {
      throw new UsageException(
          "name a command: " + String.join(", ", Commands.members(words.name())) + "; or --help");
    }
    return 0;
  }
}
