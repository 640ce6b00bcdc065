package io.vaultfs.command.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Action;
import io.vaultfs.command.Client;
import io.vaultfs.command.Terminal;
import io.vaultfs.control.Console;
import io.vaultfs.control.ControlClient;
import io.vaultfs.control.Invocation;
import io.vaultfs.control.Locations;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.Fusermount;
import io.vaultfs.host.HostPaths;
import io.vaultfs.host.MountEntry;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.VaultFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs unmount}. */
@Command(
    description = "Unmounts, and returns when all is durable and the daemon has gone.",
    footer = "  vaultfs unmount ~/Vault")
final class UnmountCommand extends Action {
  private static final Duration MAX_EXIT_WAIT = Duration.ofSeconds(10);

  @Parameters(paramLabel = "DIR", description = "The mount point.")
  private String point;

  @Override
  public int start(Client client) {
    Path path = HostPaths.resolvePlain(point);
    MountEntry entry =
        MountEntry.at(path)
            .filter(MountEntry::isVault)
            .orElseThrow(
                () ->
                    new VfsException(
                        Reason.NOT_FOUND,
                        "no vault is mounted on "
                            + path
                            + "; 'findmnt -t fuse.vaultfs' lists the mounts"));
    VaultFolder folder = new VaultFolder(Path.of(entry.source()));
    DaemonNumber daemon = new DaemonNumber(client.terminal().console());
    OptionalInt status =
        ControlClient.run(
            folder.socket(),
            client.invocation(Locations.of(Map.of(point, path.toString()))),
            daemon);
    if (status.isEmpty()) {
      // The daemon is dead, or is another user's. If it lives, it commits when its mount goes.
      Fusermount.unmount(path, entry.isDead());
    } else if (status.getAsInt() != 0) {
      return status.getAsInt();
    }
    daemon.awaitExit();
    return report(client.terminal(), new Result(folder.path(), path), () -> {});
  }

  /** Prints the daemon's process number if it is ending, for the client to wait on. */
  @Override
  public int serve(Daemon daemon, Invocation invocation, Terminal terminal) {
    if (daemon.unmount(Path.of(requireNonNull(invocation.locations().paths().get(point))))) {
      terminal.printOwnText(Long.toString(ProcessHandle.current().pid()));
    }
    return 0;
  }

  record Result(Path vault, Path mountPoint) {}

  /** Keeps the daemon's output, and passes on the rest. */
  private static final class DaemonNumber implements Console {
    private final Console user;
    private String pid = "";

    DaemonNumber(Console user) {
      this.user = user;
    }

    @Override
    public void out(byte[] bytes) {
      pid = new String(bytes, UTF_8);
    }

    @Override
    public void err(byte[] bytes) {
      user.err(bytes);
    }

    @Override
    public boolean ask(String question) {
      return user.ask(question);
    }

    /** A process that has ended has no executable, even while nobody has collected its status. */
    void awaitExit() {
      long deadline = System.nanoTime() + MAX_EXIT_WAIT.toNanos();
      while (!pid.isEmpty()
          && Files.exists(Path.of("/proc", pid, "exe"))
          && System.nanoTime() - deadline < 0) {
        Threads.sleep(Duration.ofMillis(2));
      }
    }
  }
}
