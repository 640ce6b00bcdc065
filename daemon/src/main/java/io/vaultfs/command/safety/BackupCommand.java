package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.vault.Copied;
import io.vaultfs.vault.VaultCopier;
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
final class BackupCommand extends CopyCommand {
  @Option(
      names = "--full",
      description = "Also read the packs that the backup has, and replace damaged ones.")
  private boolean full;

  @Option(
      names = "--new",
      description = "Start a new backup even if its disk, or the folder above it, seems missing.")
  private boolean fresh;

  /** A vault of the first format gets its id, by which a backup knows it, on opening to write. */
  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  Copied copy(Context context, Path folder) {
    VaultCopier copier = context.vault().copier();
    return fresh
        ? copier.startBackup(folder, context.progress())
        : copier.backUp(folder, full, context.progress());
  }
}
