package io.vaultfs.command.mount;

import io.vaultfs.command.Client;
import io.vaultfs.command.LayoutOptions;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.command.UsageException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code vaultfs init}. */
@Command(
    description = "Makes a new vault, readable by you alone.",
    footer = "  vaultfs init ~/vault")
final class InitCommand extends LocalCommand {
  @Parameters(paramLabel = "VAULT", description = "A folder that is missing or empty.")
  private String vault;

  @Mixin private LayoutOptions options;

  @Override
  public int start(Client client) {
    Layout layout = options.layout();
    String backend = layout.backend();
    Path path = HostPaths.resolvePlain(UsageException.check(() -> HostPaths.local(vault)));
    Vault.create(path, layout, VaultOptions.DEFAULT);
    return report(
        client.terminal(),
        new Result(path, backend),
        "Created the vault " + path + " (" + backend + ").");
  }

  record Result(Path vault, String backend) {}
}
