package io.vaultfs.command.safety;

import io.vaultfs.chunk.Hash;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.seal.Seal;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code vaultfs seal}. */
@Command(
    description = "Signs a hash of the whole tree, and keeps that tree as a snapshot.",
    footer = "  vaultfs seal ~/Vault")
final class SealCommand extends SealingCommand {
  @Override
  protected Needs needs() {
    return super.needs().writing(true);
  }

  @Override
  protected int run(Context context) {
    Seal seal = context.vault().seals().seal(device(context), context.progress());
    Result result =
        new Result(
            seal.number(),
            seal.time(),
            seal.root(),
            seal.previous(),
            seal.hash(),
            seal.signer(),
            seal.snapshot());
    List<List<String>> rows =
        List.of(
            List.of("seal", Long.toString(seal.number())),
            List.of("root", seal.root().toString()),
            List.of("key", seal.signer()),
            List.of("snapshot", seal.snapshot()));
    return report(context.terminal(), result, () -> context.terminal().table(rows));
  }

  record Result(
      long number,
      Instant time,
      Hash root,
      Hash previous,
      Hash hash,
      String key,
      String snapshot) {}
}
