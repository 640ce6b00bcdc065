package io.vaultfs.command.mount;

import io.vaultfs.command.Client;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.command.UsageException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs join}. */
@Command(
    description = "Makes a folder through which this host uses a shared vault.",
    footer = "  vaultfs join ~/vault --database postgres://files@db.example.org/files")
final class JoinCommand extends LocalCommand {
  private static final String BACKEND = "postgres";

  @Parameters(paramLabel = "VAULT", description = "A folder that is missing or empty.")
  private String vault;

  @Option(
      names = "--database",
      required = true,
      paramLabel = "URL",
      description = "As it was given to init or migrate.")
  private String database = "";

  @Option(
      names = "--store",
      paramLabel = "URL",
      description = "Only if this host reaches the bucket by another endpoint.")
  private String store = "";

  @Override
  public int start(Client client) {
    UsageException.check(
        () -> new Layout(BACKEND, database, store.isEmpty() ? "s3://any" : store).checked());
    Path path = HostPaths.resolvePlain(UsageException.check(() -> HostPaths.local(vault)));
    Layout layout = Vault.join(path, BACKEND, database, store);
    return report(
        client.terminal(),
        new Result(path, layout.backend(), layout.store()),
        "Joined the shared vault as " + path + "; 'vaultfs mount' shows it.");
  }

  record Result(Path vault, String backend, String store) {}
}
