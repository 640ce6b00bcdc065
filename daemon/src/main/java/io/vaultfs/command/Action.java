package io.vaultfs.command;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command with its parsed arguments. Both ways of running it return the exit status. */
@Command(sortOptions = false, footerHeading = "%nExample:%n")
public abstract class Action {
  @Option(names = "--json", description = "Print one JSON value.", order = 101)
  private boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.",
      order = 102)
  boolean help;

  /** Runs in the process that the user started. */
  public abstract int start(Client client);

  /** Runs in the daemon, if {@link #start} has sent it there. */
  public abstract int serve(Daemon daemon, Invocation invocation, Terminal terminal);

  protected final boolean wantsJson() {
    return json;
  }

  /** Prints a result: as JSON if that was asked for, else as the line. Returns status 0. */
  protected final int report(Terminal terminal, Object result, String line) {
    return report(terminal, result, () -> terminal.line(line));
  }

  /** The same, where {@code plain} prints it for people. */
  protected final int report(Terminal terminal, Object result, Runnable plain) {
    if (json) {
      terminal.printOwnText(Json.write(result));
    } else {
      plain.run();
    }
    return 0;
  }
}
