package io.vaultfs.command;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;
import java.util.List;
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

  protected abstract int run(Context context);

  /** The arguments that are paths in the vault. */
  protected List<String> paths() {
    return List.of();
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

  @Override
  public final int start(Client client) {
    Target target =
        Target.find(vault != null ? vault : place(), vault != null, paths(), followsLinks());
    Invocation invocation = client.invocation(target.paths());
    return client.reach(
        target.folder(),
        invocation,
        !writes(),
        opened -> {
          try (opened;
              Context context = new Context(opened, null, invocation, client.terminal())) {
            return run(context);
          }
        });
  }

  @Override
  public final int serve(Daemon daemon, Invocation invocation, Terminal terminal) {
    return daemon.using(
        () -> {
          daemon.settle();
          return run(new Context(daemon.vault(), daemon, invocation, terminal));
        });
  }
}
