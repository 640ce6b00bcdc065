package io.vaultfs.source;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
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
  private final Tally tally;
  private final Set<Long> vanished = new HashSet<>();

  Placement(LiveTree live, Mirror mirror, Manifest manifest, List<Synced> vanished, Tally tally) {
    this.live = live;
    this.mirror = mirror;
    this.manifest = manifest;
    this.tally = tally;
    vanished.forEach(line -> this.vanished.add(line.number()));
  }

  /**
   * Takes a name from any other line, and moves the line's own file there if that is still to be
   * found.
   */
  void claim(Link link, @Nullable Synced line) {
    Synced other = manifest.owner(link);
    if (other != null && (line == null || other.number() != line.number())) {
      evict(other);
    }
    if (line != null && !line.link().equals(link)) {
      live.update(
          tree -> {
            if (mirror.find(tree, line) != null) {
              mirror.clear(tree, link);
              move(tree, line, link);
            }
          });
    }
  }

  /** What has its turn later, or holds files that may, waits under a name of its own. */
  private void evict(Synced line) {
    if (vanished.contains(line.number())) {
      drop(line, false);
    }
    if (manifest.current(line) != null) {
      live.update(
          tree -> {
            if (mirror.find(tree, line) == null) {
              manifest.drop(tree.transaction(), line);
            } else {
              move(
                  tree,
                  line,
                  new Link(
                      line.link().directory(),
                      line.path().name().marked(" (moving " + line.number() + ")")));
            }
          });
    }
  }

  private void move(TreeEditor tree, Synced line, Link to) {
    mirror.move(tree, line.link(), to);
    manifest.put(tree.transaction(), line.at(to));
  }

  /**
   * At the end, a folder that still holds something holds files of the user's own, and is theirs.
   */
  void drop(Synced line, boolean atEnd) {
    live.update(
        tree -> {
          Ino ino = mirror.find(tree, line);
          boolean isEmpty = ino != null && tree.children(ino, 0, 1).isEmpty();
          if (ino != null && isEmpty) {
            mirror.remove(tree, line.link(), ino);
            tally.deleted += line.type() == FileType.DIRECTORY ? 0 : 1;
          }
          if (ino == null || isEmpty || atEnd) {
            manifest.drop(tree.transaction(), line);
          }
        });
  }
}
