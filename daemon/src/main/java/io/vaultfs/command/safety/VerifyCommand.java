package io.vaultfs.command.safety;

import io.vaultfs.command.Context;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.snapshot.SnapshotDiffCommand;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.seal.Verification;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code vaultfs verify}. */
@Command(
    description =
        "Checks the chain of seals, their signatures and all that they cover. Exits with 1 on a breach.",
    footer = "  vaultfs verify ~/Vault")
final class VerifyCommand extends SealingCommand {
  @Option(
      names = "--trust",
      paramLabel = "KEY",
      description = "Also accept this key, as 'seal' printed it on another device.")
  private List<String> trusted = new ArrayList<>();

  @Override
  protected int run(Context context) {
    Verification result =
        context.vault().seals().verify(device(context), Set.copyOf(trusted), context.progress());
    if (result.intact() && result.seals() == 0) {
      throw new VfsException(
          Reason.NOT_FOUND, "the vault has no seal; make one with 'vaultfs seal'");
    }
    report(context.terminal(), result, () -> print(result, context.terminal()));
    return result.intact() ? 0 : 1;
  }

  private static void print(Verification result, Terminal terminal) {
    for (Verification.Breach breach : result.breaches()) {
      terminal.line(
          "Seal "
              + breach.seal()
              + (breach.path() == null ? "" : ": " + breach.path())
              + " "
              + breach.problem());
    }
    if (result.breaches().stream().anyMatch(breach -> breach.path() != null)) {
      terminal.line(
          "If that is as you meant it, as after a purge, seal again and delete the older seals' snapshots.");
    }
    result
        .released()
        .forEach(
            number ->
                terminal.line(
                    "Seal "
                        + number
                        + " has no snapshot any more, so only its signature was checked."));
    if (result.intact()) {
      terminal.line(
          Terminal.count(result.seals(), "seal")
              + " verified. "
              + (result.changes().isEmpty()
                  ? "Nothing has changed since the last."
                  : "Changed since the last:"));
      SnapshotDiffCommand.print(result.changes(), terminal);
    }
  }
}
