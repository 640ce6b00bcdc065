package io.vaultfs.command.mount;

import io.vaultfs.command.Client;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.command.UsageException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Vault;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs init}. */
@Command(
    description = "Makes a new vault, readable by you alone.",
    footer = "  vaultfs init ~/vault")
public final class InitCommand extends LocalCommand {
  @Parameters(paramLabel = "VAULT", description = "A folder that is missing or empty.")
  private String vault;

  @Option(names = "--backend", paramLabel = "NAME", description = "lmdb (the default) or sqlite.")
  private String backend = Backends.DEFAULT;

  @Override
  public int start(Client client) {
    UsageException.check(() -> Backends.named(backend));
    Path path = HostPaths.resolvePlain(vault);
    Vault.create(path, backend);
    return report(
        client.terminal(),
        new Result(path, backend),
        () -> client.terminal().line("Created the vault " + path + " (" + backend + ")."));
  }

  record Result(Path vault, String backend) {}
}
