package io.vaultfs.cli;

import io.vaultfs.command.Client;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.control.Console;
import io.vaultfs.control.Invocation;
import io.vaultfs.control.Locations;
import io.vaultfs.vault.Vault;
import java.util.List;
import java.util.Map;

/** Runs command lines on a vault that this process has open, and leaves it open. */
public final class InProcess {
  private InProcess() {}

  /**
   * Runs a command as a script would, and returns its exit status. Paths are within the vault, as
   * with {@code --vault}.
   */
  public static int run(Vault vault, List<String> words, Console console) {
    return run(vault, words, "", console);
  }

  /** The same as at a terminal: the console is asked for confirmations. */
  public static int runAsking(Vault vault, List<String> words, Console console) {
    return run(vault, words, "0", console);
  }

  private static int run(Vault vault, List<String> words, String terminals, Console console) {
    Invocation typed = new Invocation(words, Locations.of(Map.of()), "", terminals);
    return Dispatcher.run(
        typed,
        console,
        (action, terminal) -> {
          if (!(action instanceof VaultCommand command)) {
            throw new UsageException("this command does not run on an open vault");
          }
          return command.startOn(vault, new Client(typed, terminal, Dispatcher::handlerFor));
        });
  }
}
