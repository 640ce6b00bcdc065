package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.command.LayoutOptions;
import io.vaultfs.command.UsageException;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.index.Index;
import io.vaultfs.vault.Copied;
import io.vaultfs.vault.Vault;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code vaultfs migrate}. */
@Command(
    description =
        "Copies a vault with all its history onto another backend, verifies the copy and indexes it.",
    footer = "  vaultfs migrate ~/vault ~/vault-sqlite --backend sqlite")
final class MigrateCommand extends CopyCommand {
  @Mixin private LayoutOptions options;

  @Override
  protected void checkUsage() {
    if (!options.namesBackend()) {
      throw new UsageException("name the new backend with --backend; see 'vaultfs migrate --help'");
    }
    options.layout();
  }

  @Override
  Copied copy(Context context, Path folder) {

    Copied copied = context.vault().copier().migrate(folder, options.layout(), context.progress());
    try (Vault copy = Vault.open(folder);
        Index index = Index.onDemand(copy)) {
      index.awaitCaughtUp(context.progress());
      context.terminal().remark("The copy is verified and indexed. The vault is as it was.");
    } catch (VfsException e) {
      context
          .terminal()
          .note(
              "The copy is whole, and its search index is left to its first mount: "
                  + e.getMessage());
    }
    return copied;
  }
}
