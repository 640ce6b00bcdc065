package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.vault.Copied;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code vaultfs backup}. */
@Command(
    description = {
      "Makes a copy of a vault that can be mounted, also while the vault is in use.",
      "Run again, it copies only the new packs."
    },
    footer = "  vaultfs backup ~/vault /media/disk/vault")
public final class BackupCommand extends CopyCommand {
  @Option(
      names = "--full",
      description = "Also read the packs that the backup has, and replace damaged ones.")
  private boolean full;

  /** A vault of the first format gets its id, by which a backup knows it, on opening to write. */
  @Override
  protected boolean writes() {
    return true;
  }

  @Override
  Copied copy(Context context, Path folder) {
    return context.vault().copier().backUp(folder, full, context.progress());
  }
}
