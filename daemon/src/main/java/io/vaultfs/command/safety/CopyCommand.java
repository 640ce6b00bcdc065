package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import io.vaultfs.host.HostPaths;
import io.vaultfs.text.Sizes;
import io.vaultfs.vault.Copied;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A command that copies a vault to another folder. */
abstract class CopyCommand extends VaultCommand {
  private static final String COPY = "copy";

  @Parameters(
      index = "0",
      paramLabel = "VAULT",
      description = "The vault's folder, or its mount point.")
  private String source;

  @Parameters(index = "1", paramLabel = "NEW", description = "The folder of the copy.")
  private String target;

  abstract Copied copy(Context context, Path folder);

  @Override
  protected Needs needs() {
    return super.needs()
        .vault(source)
        .hostPath(COPY, () -> UsageException.check(() -> HostPaths.local(target)));
  }

  @Override
  protected final int run(Context context) {
    Copied copied = copy(context, context.hostPath(COPY));
    String summary =
        "Copied "
            + Terminal.count(copied.records(), "record")
            + " and "
            + Terminal.count(copied.packs(), "pack")
            + " ("
            + Sizes.format(copied.bytes())
            + ") to "
            + copied.vault()
            + (copied.keptPacks() == 0 ? "." : ", which had the other " + copied.keptPacks() + ".");
    report(context.terminal(), copied, summary);
    if (!copied.faults().isEmpty()) {
      context
          .terminal()
          .error(
              "the copy has the vault's damage ("
                  + copied.faults().get(0)
                  + "); run 'vaultfs fsck --full'");
    }
    return copied.faults().isEmpty() ? 0 : 1;
  }
}
