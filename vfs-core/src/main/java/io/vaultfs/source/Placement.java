package io.vaultfs.source;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gets each file of a source under its new name, and the ones that have vanished out of the way. A
 * line moves in the transaction that moves its file, so the manifest is right after any crash.
 */
final class Placement {
  private final LiveTree live;
  private final Mirror mirror;
  private final Manifest manifest;
  private final Protection protection;
  private final SyncCounts counts;
  private final boolean keepMissing;
  private final Set<Long> vanished = new HashSet<>();

  Placement(
      Protection protection, List<ManifestLine> vanished, boolean keepMissing, SyncCounts counts) {
    this.live = protection.live();
    this.mirror = protection.mirror();
    this.manifest = protection.manifest();
    this.protection = protection;
    this.keepMissing = keepMissing;
    this.counts = counts;
    vanished.forEach(line -> this.vanished.add(line.number()));
  }

  /**
   * Takes a name from any other line, and moves the line's own file there if that is still to be
   * found.
   */
  void claim(Link link, @Nullable ManifestLine line) {
    ManifestLine other = manifest.owner(link);
    if (other != null && (line == null || other.number() != line.number())) {
      evict(other);
    }
    if (line == null || line.link().equals(link) || mirror.find(live.present(), line) == null) {
      return;
    }
    Occupant occupant = protection.occupant(link);
    if (occupant != null
        && !(occupant.isAsSynced(line) && isEmpty(live.present(), occupant.ino()))) {
      protection.checkReplaceable(occupant, null);
    }
    live.update(
        tree -> {
          if (mirror.find(tree, line) != null) {
            protection.checkUntouched(tree, link, occupant);
            mirror.clear(tree, link);
            move(tree, line, link);
          }
        });
  }

  /** What has its turn later, or holds files that may, waits under a name of its own. */
  private void evict(ManifestLine line) {
    boolean hasVanished = hasVanished(line);
    if (hasVanished && keepMissing) {
      live.update(tree -> keepAside(tree, line));
    } else if (hasVanished) {
      if (line.type() == FileType.DIRECTORY) {
        protection.checkWillBeEmpty(line.link(), this::hasVanished);
      }
      drop(line, false);
    }
    if (manifest.current(line) != null) {
      String mark =
          hasVanished ? " (folder " + line.ino().value() + ")" : " (moving " + line.number() + ")";
      live.update(
          tree -> {
            if (mirror.find(tree, line) == null) {
              manifest.drop(tree.transaction(), line);
            } else {
              move(tree, line, new Link(line.link().directory(), line.path().name().marked(mark)));
            }
          });
    }
  }

  /** A folder stays where it is, since files of the source may still be in it. */
  private void keepAside(TreeEditor tree, ManifestLine line) {
    Ino ino = line.type() == FileType.DIRECTORY ? null : mirror.find(tree, line);
    if (ino != null) {
      Name name = line.link().name().marked(" (kept " + ino.value() + ")");
      mirror.move(tree, line.link(), new Link(line.link().directory(), name));
    }
    manifest.drop(tree.transaction(), line);
  }

  private boolean hasVanished(ManifestLine line) {
    return vanished.contains(line.number());
  }

  private void move(TreeEditor tree, ManifestLine line, Link to) {
    mirror.move(tree, line.link(), to);
    manifest.put(tree.transaction(), line.at(to, line.ino()));
  }

  private static boolean isEmpty(Tree tree, Ino ino) {
    return tree.children(ino, 0, 1).isEmpty();
  }

  /** At the end, a folder that holds only files of the user's own is theirs. */
  void drop(ManifestLine line, boolean atEnd) {
    Occupant occupant = keepMissing ? null : protection.occupant(line.link());
    if (occupant != null && occupant.inode().type() == line.type()) {
      protection.checkReplaceable(occupant, line);
    }
    live.update(
        tree -> {
          Ino ino = mirror.find(tree, line);
          boolean isEmpty = ino != null && isEmpty(tree, ino);
          if (ino != null && isEmpty && !keepMissing) {
            protection.checkUntouched(tree, line.link(), occupant);
            mirror.remove(tree, line.link(), ino);
            tree.transaction()
                .afterwards(() -> counts.deleted += line.type() == FileType.DIRECTORY ? 0 : 1);
          }
          if (ino == null || isEmpty || (atEnd && !holdsSyncedFiles(tree, ino))) {
            manifest.drop(tree.transaction(), line);
          }
        });
  }

  private boolean holdsSyncedFiles(Tree tree, Ino folder) {
    List<Link> inside = new ArrayList<>();
    tree.forEachChild(folder, child -> inside.add(new Link(folder, child.name())));
    return inside.stream().anyMatch(link -> manifest.owner(link) != null);
  }
}
