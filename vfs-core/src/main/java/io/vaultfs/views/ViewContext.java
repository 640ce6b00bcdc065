package io.vaultfs.views;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.PathHistory;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the nodes of one mount look at. */
final class ViewContext {
  final Store store;
  final LiveTree live;
  final History history;
  final ZoneId zone;
  final Finder finder;

  /** Tells whose request the calling thread is serving. */
  final Supplier<Caller> caller;

  final Links links = new Links();
  private volatile @Nullable Visit lastVisit;

  private record Visit(long generation, PathHistory found) {}

  ViewContext(Store store, OpenBranch branch, ZoneId zone, Finder finder, Supplier<Caller> caller) {
    this.store = store;
    this.live = branch.tree();
    this.history = branch.history();
    this.zone = zone;
    this.finder = finder;
    this.caller = caller;
  }

  /**
   * See {@link PathHistory#salvaged}. While the vault does not change, it costs only the way from
   * the path that was asked for last.
   */
  PathHistory at(VaultPath path) {
    long generation = store.generation();
    Visit last = lastVisit;
    PathHistory found =
        last != null && last.generation == generation
            ? last.found.to(path)
            : PathHistory.salvaged(live.present(), path);
    lastVisit = new Visit(generation, found);
    return found;
  }

  /** A folder that anyone may enter, since what is in it has permissions of its own. */
  Inode publicFolder() {
    Inode root = live.present().inode(Ino.ROOT);
    return folder(root.access().withMode(0555), root.times().modified());
  }

  static Inode folder(Access access, Instant time) {
    // One link tells find(1) that the count of subfolders is unknown.
    return Inode.of(NewFile.directory(access), time).withLinks(1);
  }

  /**
   * The folder that stands for all directories that are or were at a place. It lets in only those
   * whom all of them did, and only the vault's owner if the record is damaged.
   */
  Optional<Inode> mergedFolder(PathHistory place) {
    return place.occupants().stream()
        .filter(Inode::isDirectory)
        .reduce((first, other) -> first.withAccess(stricter(first.access(), other.access())))
        .or(
            () ->
                place.hasFolder()
                    ? Optional.of(folder(ownerOnly(), Instant.EPOCH))
                    : Optional.empty())
        .map(folder -> folder.withLinks(1));
  }

  private Access stricter(Access a, Access b) {
    return a.uid() == b.uid() && a.gid() == b.gid() ? a.withMode(a.mode() & b.mode()) : ownerOnly();
  }

  private Access ownerOnly() {
    return live.present().inode(Ino.ROOT).access().withMode(0700);
  }
}
