package io.vaultfs.command.branch;

import io.vaultfs.command.Context;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.MountRequest;
import io.vaultfs.daemon.ServedMount;
import io.vaultfs.fs.Name;
import io.vaultfs.history.BranchRecord;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** A branch as commands print it. */
record BranchEntry(Name name, String parent, Instant time, long commit, List<Path> mounts) {
  static BranchEntry of(BranchRecord branch, Context context) {
    List<Path> mounts =
        context.daemon().map(Daemon::mounts).orElse(List.of()).stream()
            .map(ServedMount::request)
            .filter(request -> request.branch().equals(branch.name().toString()))
            .map(MountRequest::point)
            .toList();
    return new BranchEntry(
        branch.name(),
        context.vault().branches().nameOf(branch.parent()),
        branch.time(),
        branch.base().number(),
        mounts);
  }
}
