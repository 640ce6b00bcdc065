package io.vaultfs.command.meta;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tags.Metadata;
import picocli.CommandLine.Parameters;

/** A command on the metadata of one path. */
abstract class MetaCommand extends VaultCommand {
  @Parameters(index = "0", paramLabel = "PATH", description = "A file or folder.")
  private String path;

  abstract int run(Metadata metadata, VaultPath file, Terminal terminal);

  @Override
  protected final int run(Context context) {
    return run(context.vault().metadata(), context.path(path), context.terminal());
  }

  @Override
  protected Needs needs() {
    return super.needs().paths(path).followingLinks();
  }
}
