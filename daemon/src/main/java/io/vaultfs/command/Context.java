package io.vaultfs.command;

import static java.util.Objects.requireNonNull;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.ServedMount;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.history.History;
import io.vaultfs.search.index.Index;
import io.vaultfs.support.Progress;
import io.vaultfs.text.TimeText;
import io.vaultfs.vault.Vault;
import io.vaultfs.views.MountedVfs;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** What a {@link VaultCommand} works with. */
public final class Context implements AutoCloseable {
  private static final long PROGRESS_INTERVAL_NANOS = 200_000_000;

  private final Vault whole;
  private final Vault vault;
  private final @Nullable Daemon daemon;
  private final Invocation invocation;
  private final Terminal terminal;
  private @Nullable Index ownIndex;
  private long progressAtNanos = System.nanoTime();

  /** {@code branch} is null for the one that the command's mount shows. */
  Context(
      Vault whole,
      @Nullable String branch,
      @Nullable Daemon daemon,
      Invocation invocation,
      Terminal terminal) {
    String shown =
        daemon == null ? Branches.MAIN : daemon.branchOn(invocation.locations().device());
    this.whole = whole;
    this.vault = whole.on(branch != null ? branch : shown);
    this.daemon = daemon;
    this.invocation = invocation;
    this.terminal = terminal;
  }

  /** On the branch that the command is about. */
  public Vault vault() {
    return vault;
  }

  public History history() {
    return vault.history();
  }

  /** The daemon's, or one that lasts as long as the command. */
  public Index index() {
    if (daemon != null) {
      return daemon.index().on(vault);
    }
    if (ownIndex == null) {
      ownIndex = Index.onDemand(whole);
    }
    return ownIndex.on(vault);
  }

  @Override
  public void close() {
    if (ownIndex != null) {
      ownIndex.close();
    }
  }

  /** Present while the vault is mounted. */
  public Optional<Daemon> daemon() {
    return Optional.ofNullable(daemon);
  }

  public Terminal terminal() {
    return terminal;
  }

  /** Where one of {@link Needs#paths} is in the vault. */
  public VaultPath path(String argument) {
    VaultPath path = pathOrView(argument);
    if (path.startsWith(MountedVfs.VIEWS)) {
      throw new UsageException(
          path + " is only a view; name the file's own path, or copy it with cp");
    }
    return path;
  }

  /** The same, for an argument that may be below {@code .vault}. */
  public VaultPath pathOrView(String argument) {
    return VaultPath.parse(requireNonNull(invocation.locations().paths().get(argument)));
  }

  /** For commands that have no meaning on a branch. */
  public void requireMainTree(String command) {
    if (!vault.history().isMain()) {
      throw new UsageException(command + " works on the main tree only; run it there");
    }
  }

  /** For a command that discards from all of the vault, whatever part of it the words point at. */
  public void requireWholeVault(String command) {
    refuseSnapshotMount();
    String whatItDoes = command + " works on the vault with all its branches, and cannot keep to ";
    if (!vault.history().isMain()) {
      throw new UsageException(whatItDoes + "this branch; name the vault with --vault");
    }
    if (!place().isRoot()) {
      throw new UsageException(whatItDoes + place() + "; leave out the path");
    }
  }

  /** A path in a snapshot's mount looks like the snapshot's file, and would hit the live one. */
  public void refuseSnapshotMount() {
    Optional<String> snapshot = mountedSnapshot();
    if (snapshot.isPresent()) {
      throw new UsageException(
          "this is a mount of the snapshot '"
              + snapshot.get()
              + "', which cannot be changed; go into the live tree, or pass --vault");
    }
  }

  /** The snapshot that the command's mount shows, if it shows one. */
  Optional<String> mountedSnapshot() {
    return mount().map(served -> served.request().snapshot());
  }

  /** A mount whose daemon has died does not say which branch it showed. */
  void requireKnownMount() {
    if (!device().isEmpty() && mount().isEmpty() && !whole.branches().list().isEmpty()) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "this mount has no daemon, so its branch is not known; mount it again, or pass --vault");
    }
  }

  /** A word that names nothing was meant as something else, such as an option. */
  void requirePlaceExists() {
    VaultPath place = place();
    if (!place.isRoot() && mountedSnapshot().isEmpty() && vault.vfs().lookup(place).isEmpty()) {
      throw new UsageException(place + " does not exist; PATH only says which vault is meant");
    }
  }

  private VaultPath place() {
    return VaultPath.parse(invocation.locations().place());
  }

  private String device() {
    return invocation.locations().device();
  }

  private Optional<ServedMount> mount() {
    return daemon().stream()
        .flatMap(running -> running.mounts().stream())
        .filter(served -> served.mount().device().equals(device()))
        .findAny();
  }

  /** A {@link Needs#hostPath}, resolved. */
  public Path hostPath(String name) {
    return Path.of(requireNonNull(invocation.locations().hostPaths().get(name)));
  }

  /** The user's time zone, which need not be the daemon's. */
  public ZoneId zone() {
    return TimeZone.getTimeZone(invocation.zone()).toZoneId();
  }

  public String format(Instant time) {
    return TimeText.format(time, zone());
  }

  /** Shows progress on a terminal, and ends the work if the user or the mount has gone. */
  public Progress progress() {
    return (stage, count) -> {
      if (daemon != null) {
        daemon.checkRunning();
      }
      if (System.nanoTime() - progressAtNanos > PROGRESS_INTERVAL_NANOS) {
        progressAtNanos = System.nanoTime();
        terminal.console().checkWanted();
        terminal.progress(count == 0 ? stage : stage + ": " + count);
      }
    };
  }
}
