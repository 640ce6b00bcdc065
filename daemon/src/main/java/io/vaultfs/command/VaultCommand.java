package io.vaultfs.command;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command on one vault. The same {@link #run} serves whether or not the vault is mounted. */
public abstract class VaultCommand extends Action {
  @Option(
      names = "--vault",
      paramLabel = "VAULT",
      description = "The vault's folder. Paths are then within the vault.",
      order = 100)
  private @Nullable String vault;

  @Option(
      names = "--branch",
      paramLabel = "NAME",
      description = "Default: the one that the mount shows, or main.",
      order = 100)
  private @Nullable String branch;

  @Option(
      names = "--request-id",
      paramLabel = "ID",
      description = "Sent again with this id, a change is not made again.",
      order = 100)
  private @Nullable String requestId;

  protected abstract int run(Context context);

  /** Refuses wrong usage in the user's process, before any vault is looked for. */
  protected void checkUsage() {}

  /** A command that has paths or that writes adds that to {@code super.needs()}. */
  protected Needs needs() {
    return new Needs(vault);
  }

  protected final boolean hasBranchOption() {
    return branch != null;
  }

  protected final boolean hasRequestId() {
    return requestId != null;
  }

  /** Whether a request id is given, and no receipt would be kept for it. */
  public final boolean ignoresRequestId() {
    return hasRequestId() && !needs().writes;
  }

  @Override
  public final int start(Client client) {
    checkUsage();
    Needs needs = needs();
    boolean named = needs.vault != null;
    Target target =
        Target.find(named ? needs.vault : needs.place, named, needs.paths, needs.followsLinks);
    if (vault != null && !vault.equals(needs.vault)) {
      target.checkSameVault(vault);
    }
    if (needs.plainPaths) {
      needs.paths.forEach(path -> PlainPaths.check(path, named, target.folder()));
    }
    Invocation invocation = client.invocation(target.locate(needs, named));
    boolean writes =
        needs.writes || (needs.writesTo != null && needs.writesTo.test(target.folder()));
    return client.reach(
        target.folder(),
        invocation,
        VaultOptions.DEFAULT.withReadOnly(!writes),
        opened -> {
          try (opened) {
            return runOnce(opened, null, invocation, client.terminal());
          }
        });
  }

  /** Runs on a vault that is open already, whatever vault the words name. */
  public final int startOn(Vault opened, Client client) {
    checkUsage();
    Needs needs = needs();
    if (needs.plainPaths) {
      needs.paths.forEach(path -> PlainPaths.check(path, true, opened.folder()));
    }
    Target target = Target.within(opened.folder(), needs.paths);
    Invocation invocation = client.invocation(target.locate(needs, true));
    return runOnce(opened, null, invocation, client.terminal());
  }

  private int runOnce(
      Vault opened, @Nullable Daemon daemon, Invocation invocation, Terminal terminal) {
    Needs needs = needs();
    ToIntFunction<Terminal> work =
        out -> {
          try (Context context = new Context(opened, branch, daemon, invocation, out)) {
            checkMount(needs, context);
            return run(context);
          }
        };
    return requestId == null || !needs.writes
        ? work.applyAsInt(terminal)
        : new IdempotentRun(opened, requestId, invocation, terminal, needs.keepsAnswer).run(work);
  }

  /** Refuses a change whose words lead elsewhere than the mount that they were typed in shows. */
  private void checkMount(Needs needs, Context context) {
    if (!needs.paths.isEmpty()) {
      if (needs.writes) {
        context.refuseSnapshotMount();
      }
      context
          .mountedSnapshot()
          .ifPresent(
              name ->
                  context
                      .terminal()
                      .note("The path is taken in the live tree, not in '" + name + "'."));
    }
    if (needs.writes && branch == null) {
      context.requireKnownMount();
    }
    if (needs.writes && needs.place != null) {
      context.requirePlaceExists();
    }
  }

  @Override
  public final int serve(Daemon daemon, Invocation invocation, Terminal terminal) {
    return daemon.using(
        () -> {
          daemon.settle();
          return runOnce(daemon.vault(), daemon, invocation, terminal);
        });
  }
}
