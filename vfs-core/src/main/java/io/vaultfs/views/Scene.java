package io.vaultfs.views;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.history.History;
import io.vaultfs.history.Place;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What nodes look at.
 *
 * @param caller tells whose request the calling thread is serving
 */
record Scene(
    LiveTree live,
    History history,
    ZoneId zone,
    Finder finder,
    Supplier<Caller> caller,
    Links links) {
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
  Optional<Inode> mergedFolder(Place place) {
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
