package io.vaultfs.command.status;

import io.vaultfs.command.Client;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.doctor.Diagnosis;
import io.vaultfs.doctor.Doctor;
import io.vaultfs.host.HostPaths;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs doctor}. */
@Command(
    description =
        "Checks FUSE, libraries, mounts, permissions and free space, and says how to mend each. Exits with 1 on a fault.",
    footer = "  vaultfs doctor ~/vault")
final class DoctorCommand extends LocalCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PATH",
      description = "A vault to check besides those that are mounted.")
  private @Nullable String place;

  @Option(names = "--vault", paramLabel = "VAULT", description = "The same as PATH.")
  private @Nullable String vault;

  @Override
  public int start(Client client) {
    List<Diagnosis> found =
        Doctor.examine(
            Stream.of(place, vault).filter(Objects::nonNull).map(HostPaths::resolvePlain).toList());
    List<List<String>> rows =
        found.stream()
            .map(
                each ->
                    List.of(
                        each.status().name().toLowerCase(Locale.ROOT), each.check(), each.detail()))
            .toList();
    report(client.terminal(), found, () -> client.terminal().table(rows));
    return found.stream().anyMatch(each -> each.status() == Diagnosis.Status.FAULT) ? 1 : 0;
  }
}
