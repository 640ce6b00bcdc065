package io.vaultfs.command;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import picocli.CommandLine.Option;

/**
 * The options of a command that discards or replaces data. One that never asks takes {@code --yes}
 * too, for scripts' sake.
 */
public final class Confirmation {
  @Option(
      names = "--dry-run",
      description = "Say what would happen, and change nothing.",
      order = 50)
  private boolean dryRun;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask first.",
      order = 51)
  private boolean yes;

  public boolean isDryRun() {
    return dryRun;
  }

  /** Whether the user has to be asked before the work is done. */
  public boolean isNeeded() {
    return !dryRun && !yes;
  }

  /** Returns if the user agrees to the plan, such as "drop 3 versions". */
  public void require(Terminal terminal, String plan) {
    if (!isNeeded()) {
      return;
    }
    if (!terminal.canAsk()) {
      throw new VfsException(
          Reason.NOT_PERMITTED, "this would " + plan + "; pass --yes to go ahead, or --dry-run");
    }
    if (!terminal.ask("This will " + plan + ". Go ahead?")) {
      throw new VfsException(Reason.NOT_PERMITTED, "cancelled; nothing was changed");
    }
  }
}
