package io.vaultfs.source;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Brings the manifest up to what has happened to its folders in the vault. One that the user has
 * renamed or moved is theirs, with all that it holds. What a restore has put at a line's path
 * continues that line.
 */
final class ManifestRefresh {
  private final Mirror mirror;
  private final Manifest manifest;
  private final Ino top;

  /** The numbers of the lines whose names are no longer where a sync has left them. */
  private final Set<Long> displaced = new HashSet<>();

  ManifestRefresh(Mirror mirror, Manifest manifest, Ino top) {
    this.mirror = mirror;
    this.manifest = manifest;
    this.top = top;
  }

  void run(Runnable onLine) {
    List<ManifestLine> lines =
        manifest.lines().stream().filter(line -> !line.path().isRoot()).toList();
    lines.forEach(line -> displaced.add(line.number()));
    Map<Ino, List<ManifestLine>> byFolder =
        lines.stream().collect(Collectors.groupingBy(line -> line.link().directory()));
    Deque<Ino> folders = new ArrayDeque<>(List.of(top));
    while (!folders.isEmpty()) {
      for (ManifestLine line : byFolder.getOrDefault(folders.pop(), List.of())) {
        if (isInPlace(line) && displaced.remove(line.number()) && isFolder(line)) {
          folders.push(line.ino());
        }
      }
    }
    // Folders last, or a crash could leave lines in a folder that has become another line's.
    for (ManifestLine line :
        lines.stream()
            .filter(line -> displaced.contains(line.number()))
            .sorted(
                Comparator.comparing(ManifestRefresh::isFolder)
                    .thenComparing(ManifestLine::path, Comparator.reverseOrder()))
            .toList()) {
      onLine.run();
      mirror.live().update(tree -> anchor(tree, line));
      displaced.remove(line.number());
    }
  }

  private static boolean isFolder(ManifestLine line) {
    return line.type() == FileType.DIRECTORY;
  }

  /** A file that is missing is noticed when its turn comes, unless it has none. */
  private boolean isInPlace(ManifestLine line) {
    Tree tree = mirror.live().present();
    return isFolder(line)
        ? line.ino().equals(tree.lookup(line.link()))
        : !manifest.isHeld(line) || tree.lookup(line.link()) != null;
  }

  private void anchor(TreeEditor tree, ManifestLine line) {
    Ino folder = top;
    for (Name name : line.path().parent().names()) {
      folder = folder == null ? null : tree.lookup(new Link(folder, name));
    }
    Link link = folder == null ? null : new Link(folder, line.path().name());
    Ino ino = link == null ? null : tree.lookup(link);
    ManifestLine owner = link == null ? null : manifest.owner(link);
    if (link == null
        || ino == null
        || tree.inode(ino).type() != line.type()
        || (owner != null && !displaced.contains(owner.number()))) {
      manifest.drop(tree.transaction(), line);
    } else {
      manifest.put(tree.transaction(), line.at(link, isFolder(line) ? ino : line.ino()));
    }
  }
}
