package io.vaultfs.command;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultFolder;
import io.vaultfs.vault.VaultOptions;
import java.util.List;
import java.util.Map;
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

  /** The arguments that are paths in the vault. */
  protected List<String> paths() {
    return List.of();
  }

  /** Places outside the vault that it uses, by names of its own. Asked in the user's process. */
  protected Map<String, String> hostPaths() {
    return Map.of();
  }

  /** An argument that names the vault's folder, as {@code --vault} does. */
  protected @Nullable String vaultArgument() {
    return vault;
  }

  /** An argument that only tells which vault is meant. */
  protected @Nullable String place() {
    return null;
  }

  /** Whether a symbolic link in a mount stands for the file that it leads to. */
  protected boolean followsLinks() {
    return false;
  }

  /** If not, an unmounted vault is opened read-only. */
  protected boolean writes() {
    return false;
  }

  /** The same, for a command to which it matters where the vault keeps its records. */
  protected boolean writesTo(VaultFolder folder) {
    return writes();
  }

  /** Whether a path that is not plainly the name of one file or folder is refused. */
  protected boolean needsPlainPaths() {
    return false;
  }

  /** If not, a request's receipt holds its status alone. */
  protected boolean keepsAnswer() {
    return true;
  }

  protected final boolean hasBranchOption() {
    return branch != null;
  }

  protected final boolean hasRequestId() {
    return requestId != null;
  }

  /** Whether a request id is given, and no receipt would be kept for it. */
  public final boolean ignoresRequestId() {
    return hasRequestId() && !writes();
  }

  @Override
  public final int start(Client client) {
    checkUsage();
    String named = vaultArgument();
    Target target =
        Target.find(named != null ? named : place(), named != null, paths(), followsLinks());
    if (vault != null && !vault.equals(named)) {
      target.checkSameVault(vault);
    }
    if (needsPlainPaths()) {
      paths().forEach(path -> PlainPaths.check(path, named != null, target.folder()));
    }
    Invocation invocation =
        client.invocation(target.at(place(), named != null).pathsWith(hostPaths()));
    return client.reach(
        target.folder(),
        invocation,
        VaultOptions.DEFAULT.withReadOnly(!writesTo(target.folder())),
        opened -> {
          try (opened) {
            return runOnce(opened, null, invocation, client.terminal());
          }
        });
  }

  /** Runs on a vault that is open already, whatever vault the words name. */
  public final int startOn(Vault opened, Client client) {
    checkUsage();
    if (needsPlainPaths()) {
      paths().forEach(path -> PlainPaths.check(path, true, opened.folder()));
    }
    Target target = Target.within(opened.folder(), paths()).at(place(), true);
    Invocation invocation = client.invocation(target.pathsWith(hostPaths()));
    return runOnce(opened, null, invocation, client.terminal());
  }

  private int runOnce(
      Vault opened, @Nullable Daemon daemon, Invocation invocation, Terminal terminal) {
    ToIntFunction<Terminal> work =
        out -> {
          try (Context context = new Context(opened, branch, daemon, invocation, out)) {
            checkMount(context);
            return run(context);
          }
        };
    return requestId == null || !writes()
        ? work.applyAsInt(terminal)
        : new Repeatable(opened, requestId, invocation, terminal, keepsAnswer()).run(work);
  }

  /** Refuses a change whose words lead elsewhere than the mount that they were typed in shows. */
  private void checkMount(Context context) {
    if (!paths().isEmpty()) {
      if (writes()) {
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
    if (writes() && branch == null) {
      context.requireKnownMount();
    }
    if (writes() && place() != null) {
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
