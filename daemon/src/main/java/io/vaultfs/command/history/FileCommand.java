package io.vaultfs.command.history;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import picocli.CommandLine.Parameters;

/** A command whose first argument is a path in the vault. */
abstract class FileCommand extends VaultCommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description = "A path in the mount, deleted or not.")
  private String path;

  @Override
  protected Needs needs() {
    return super.needs().paths(path);
  }

  final VaultPath path(Context context) {
    return context.path(path);
  }
}
