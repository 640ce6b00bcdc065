package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.Xattrs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings in what is no folder, once it has its name. For one sync. */
final class Importer {
  private static final int FILES_STORED_TOGETHER = 32;

  private final LiveTree live;
  private final Mirror mirror;
  private final Manifest manifest;
  private final Protection protection;
  private final SourceFiles source;

  /** The files of the source that are in the vault as they are now, for their other hard links. */
  private final Map<List<Object>, ManifestLine> placed = new HashMap<>();

  private final List<Content> unstored = new ArrayList<>();

  /**
   * One file on its way.
   *
   * @param before its line, if it has one
   * @param occupant what has its name in the vault
   */
  private record Task(
      SourceEntry entry, @Nullable ManifestLine before, Link link, @Nullable Occupant occupant) {}

  Importer(Protection protection, SourceFiles source) {
    this.live = protection.live();
    this.mirror = protection.mirror();
    this.manifest = protection.manifest();
    this.protection = protection;
    this.source = source;
  }

  /** Notes that the vault has this file already. */
  void isPlaced(SourceEntry entry, ManifestLine line) {
    placed.put(sameFile(entry), line);
  }

  private static List<Object> sameFile(SourceEntry entry) {
    return List.of(
        entry.identity().isEmpty() ? entry.path() : entry.identity(),
        entry.size(),
        entry.times().changed(),
        entry.times().modified());
  }

  /** Returns the file's hash. */
  Hash bring(SourceEntry entry, @Nullable ManifestLine before, Link link) {
    Occupant occupant = protection.occupant(link);
    Task task = new Task(entry, before, link, occupant);
    ManifestLine twin = manifest.current(placed.get(sameFile(entry)));
    Ino shared = twin == null || twin.equals(before) ? null : mirror.find(live.present(), twin);
    mirror.core().space().require(LiveVfs.RECORD_BYTES);
    if (twin != null && occupant != null && occupant.ino().equals(shared)) {
      return describe(task, occupant, twin.hash());
    }
    if (occupant != null) {
      boolean fits = shared == null && mayChangeInPlace(occupant, before, entry);
      if (before != null && before.link().equals(link) && hasNothingNew(entry, before, occupant)) {
        boolean looksAsSynced = fits && occupant.hasSizeAndTimeOf(before);
        if (!looksAsSynced && !occupant.isAsSynced(before)) {
          return restamp(task, before);
        }
        if (fits) {
          return describe(task, occupant, before.hash());
        }
      } else if (!isReplaceable(task, occupant) && fits) {
        return describe(task, occupant, source.hashOf(entry));
      }
    }
    return twin != null && shared != null ? link(task, shared, twin.hash()) : write(task);
  }

  /** Whether the source has the bytes that it had, as far as that is worth finding out first. */
  private boolean hasNothingNew(SourceEntry entry, ManifestLine before, Occupant occupant) {
    if (entry.file().type() != FileType.FILE || entry.size() != before.size()) {
      return false;
    }
    // A rename changes the revision, and is no reason to read the file.
    if (!before.path().equals(entry.path())
        && before.hasSizeAndTimeOf(entry)
        && !before.stamp().revision().isEmpty()) {
      return true;
    }
    // A file that may be replaced anyway is read only once, on its way in.
    boolean matters =
        source.isHashed(entry)
            || manifest.isHeld(before)
            || occupant.isOpenForWriting()
            || !occupant.isAsSynced(before);
    return matters && source.hashOf(entry).equals(before.hash());
  }

  /** False if it is not, but is what the source has. Otherwise the file is held back. */
  private boolean isReplaceable(Task task, Occupant occupant) {
    try {
      protection.checkReplaceable(occupant, task.before);
      return true;
    } catch (VfsException e) {
      if (Hold.of(e).isPresent() && occupant.isSameAs(task.entry, source::hashOf)) {
        return false;
      }
      throw e;
    }
  }

  /** Not if it has other names, and has become another file at the source. */
  private static boolean mayChangeInPlace(
      Occupant occupant, @Nullable ManifestLine before, SourceEntry entry) {
    return occupant.isKindOf(entry)
        && (occupant.inode().links() == 1
            || (before != null && before.stamp().identity().equals(entry.identity())));
  }

  /** The edit in the vault stays as it is, with its mode and time. */
  private Hash restamp(Task task, ManifestLine before) {
    ManifestLine line =
        ManifestLine.of(
            before.number(), task.entry, before.hash(), before.xattrs(), task.link, before.ino());
    live.update(tree -> manifest.put(tree.transaction(), line));
    return line.hash();
  }

  /** The vault has the bytes already. */
  private Hash describe(Task task, Occupant occupant, Hash hash) {
    Xattrs xattrs = source.xattrsOf(task.entry);
    live.update(
        tree -> {
          if (!occupant.isStill(tree, task.link)) {
            throw new VfsException(
                Reason.BUSY, "it was changed in the vault during the sync; sync again");
          }
          finish(tree, task, occupant.ino(), hash, xattrs);
        });
    return hash;
  }

  private Hash link(Task task, Ino shared, Hash hash) {
    Xattrs xattrs = source.xattrsOf(task.entry);
    live.update(
        tree -> {
          protection.checkUntouched(tree, task.link, task.occupant);
          finish(tree, task, mirror.link(tree, shared, task.link), hash, xattrs);
        });
    return hash;
  }

  private Hash write(Task task) {
    SourceEntry entry = task.entry;
    Xattrs xattrs = source.xattrsOf(entry);
    try (IncomingFile incoming = entry.file().type() == FileType.FILE ? source.read(entry) : null) {
      Hash hash = incoming == null ? ManifestLine.NO_HASH : incoming.hash();
      live.update(
          tree -> {
            protection.checkUntouched(tree, task.link, task.occupant);
            Ino found = tree.lookup(task.link);
            Ino ino =
                task.occupant != null
                        && task.occupant.ino().equals(found)
                        && mayChangeInPlace(task.occupant, task.before, entry)
                    ? task.occupant.ino()
                    : mirror.replace(tree, task.link, entry.file());
            if (incoming != null) {
              Content content = incoming.content(tree);
              tree.replaceContent(ino, content);
              tree.transaction().afterwards(() -> storeAhead(content));
              noteInOtherNames(tree, task, ino, hash);
            }
            finish(tree, task, ino, hash, xattrs);
          });
      return hash;
    }
  }

  /** Or the new bytes would count as an edit under the file's other names. */
  private void noteInOtherNames(TreeEditor tree, Task task, Ino ino, Hash hash) {
    if (tree.inode(ino).links() > 1) {
      for (Link link : tree.links(ino)) {
        ManifestLine other = manifest.owner(link);
        if (other != null && !link.equals(task.link)) {
          manifest.put(tree.transaction(), other.holding(task.entry.size(), hash));
        }
      }
    }
  }

  private void finish(TreeEditor tree, Task task, Ino ino, Hash hash, Xattrs xattrs) {
    ManifestLine before = task.before;
    mirror.describe(tree, ino, task.entry, before == null ? Xattrs.NONE : before.xattrs(), xattrs);
    ManifestLine line =
        ManifestLine.of(manifest.numberFor(before), task.entry, hash, xattrs, task.link, ino);
    manifest.put(tree.transaction(), line);
    manifest.release(tree.transaction(), line);
    tree.transaction().afterwards(() -> isPlaced(task.entry, line));
  }

  /** Keeps the other cores at work between commits, which store whatever is left. */
  private void storeAhead(Content content) {
    unstored.add(content);
    if (unstored.size() == FILES_STORED_TOGETHER) {
      mirror.core().contents().storeSoon(List.copyOf(unstored));
      unstored.clear();
    }
  }
}
