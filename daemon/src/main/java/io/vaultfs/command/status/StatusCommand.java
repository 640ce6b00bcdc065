package io.vaultfs.command.status;

import io.vaultfs.cluster.Host;
import io.vaultfs.command.Context;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.LastError;
import io.vaultfs.daemon.MountRequest;
import io.vaultfs.daemon.ServedMount;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.text.Sizes;
import io.vaultfs.vault.Vault;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code vaultfs status}. */
@Command(
    description = "Shows whether a vault is mounted and well.",
    footer = "  vaultfs status ~/Vault")
final class StatusCommand extends PlaceCommand {
  @Override
  protected int run(Context context) {
    Vault vault = context.vault();
    List<MountStatus> mounts =
        context.daemon().map(Daemon::mounts).orElse(List.of()).stream()
            .map(MountStatus::of)
            .toList();
    Optional<MountStatus> main =
        mounts.stream()
            .min(Comparator.comparing(m -> m.snapshot != null || !m.branch.equals(Branches.MAIN)));
    String waits = null;
    String failure = vault.failure().map(VfsException::getMessage).orElse(null);
    List<HostStatus> hosts = List.of();
    long freeBytes = 0;
    try {
      hosts = vault.hosts().stream().map(HostStatus::of).toList();
      freeBytes = vault.vfs().capacity().availableBytes();
      waits = vault.upkeep().waitsFor().orElse(null);
    } catch (VfsException e) {
      failure = e.getMessage();
    }
    Status status =
        new Status(
            vault.folder().path(),
            vault.backendName(),
            main.isPresent(),
            main.map(MountStatus::mountPoint).orElse(null),
            main.map(MountStatus::adapter).orElse(null),
            context.daemon().map(daemon -> ProcessHandle.current().pid()).orElse(null),
            context.daemon().map(Daemon::started).orElse(null),
            mounts,
            vault.durableCommit().number(),
            vault.uncommittedBytes(),
            freeBytes,
            failure,
            waits,
            indexBacklog(context),
            context.index().lastError().orElse(null),
            LastError.in(vault.folder().log()).orElse(null),
            vault.layout().isShared() ? vault.layout().database() : null,
            vault.layout().store().isEmpty() ? null : vault.layout().store(),
            hosts);
    report(context.terminal(), status, () -> context.terminal().table(rows(status, context)));
    return status.failure == null ? 0 : 1;
  }

  /** An index that cannot be opened is no reason to keep quiet about the rest. */
  private static @Nullable Long indexBacklog(Context context) {
    try {
      return context.index().backlog(true);
    } catch (VfsException e) {
      return null;
    }
  }

  private static List<List<String>> rows(Status status, Context context) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("vault", status.vault.toString()));
    rows.add(List.of("backend", status.backend));
    Optional.ofNullable(status.database)
        .ifPresent(address -> rows.add(List.of("database", address)));
    Optional.ofNullable(status.store).ifPresent(address -> rows.add(List.of("store", address)));
    status.hosts.forEach(
        host ->
            rows.add(
                List.of(
                    "host",
                    host.name + ", pid " + host.pid + ", since " + context.format(host.since))));
    status.mounts.forEach(mount -> rows.add(List.of("mounted", mount.describe())));
    if (status.since == null) {
      rows.add(List.of("mounted", "no"));
    } else {
      rows.add(List.of("daemon", "pid " + status.pid + ", since " + context.format(status.since)));
    }
    rows.add(List.of("commit", Long.toString(status.commit)));
    rows.add(List.of("uncommitted", Sizes.format(status.uncommittedBytes)));
    rows.add(List.of("free", Sizes.format(status.freeBytes)));
    Optional.ofNullable(status.maintenanceWaits)
        .ifPresent(why -> rows.add(List.of("maintenance", "waits: " + why)));
    String backlog =
        status.indexBacklog == null ? "unknown" : Terminal.count(status.indexBacklog, "file");
    rows.add(
        List.of(
            "index backlog",
            backlog + (status.indexError == null ? "" : "; " + status.indexError)));
    LastError error = status.lastError;
    rows.add(
        List.of(
            "last error",
            error == null ? "none" : context.format(error.time()) + ": " + error.message()));
    if (status.failure != null) {
      rows.add(List.of("failure", status.failure));
    }
    return rows;
  }

  record Status(
      Path vault,
      String backend,
      boolean mounted,
      @Nullable Path mountPoint,
      @Nullable String adapter,
      @Nullable Long pid,
      @Nullable Instant since,
      List<MountStatus> mounts,
      long commit,
      long uncommittedBytes,
      long freeBytes,
      @Nullable String failure,
      @Nullable String maintenanceWaits,
      @Nullable Long indexBacklog,
      @Nullable String indexError,
      @Nullable LastError lastError,
      @Nullable String database,
      @Nullable String store,
      List<HostStatus> hosts) {}

  record HostStatus(String name, long pid, Instant since, boolean readOnly) {
    static HostStatus of(Host host) {
      return new HostStatus(host.name(), host.pid(), host.since(), !host.writes());
    }
  }

  record MountStatus(
      Path mountPoint, String adapter, boolean readOnly, @Nullable String snapshot, String branch) {
    static MountStatus of(ServedMount served) {
      MountRequest request = served.request();
      return new MountStatus(
          request.point(),
          served.adapter(),
          request.isReadOnly(),
          request.snapshot(),
          request.branch());
    }

    String describe() {
      return mountPoint
          + " (adapter "
          + adapter
          + (readOnly ? ", read-only" : "")
          + (branch.equals(Branches.MAIN) ? "" : ", branch " + branch)
          + (snapshot == null ? "" : ", snapshot " + snapshot)
          + ")";
    }
  }
}
