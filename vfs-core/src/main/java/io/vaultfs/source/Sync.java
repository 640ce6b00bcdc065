package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.Content;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.Recorder;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Namespace;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.Xattrs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run that makes a folder of the vault like its source. Each file and its line of the manifest
 * change in one transaction, so a run that is cut short is carried on by the next. For one use.
 */
final class Sync {
  private static final int FILES_STORED_TOGETHER = 32;

  private final LiveTree live;
  private final SourceReader reader;
  private final Mirror mirror;
  private final Manifest manifest;
  private final Tally tally;
  private final Progress progress;
  private final Map<VaultPath, Link> folderLinks = new HashMap<>();
  private final Map<VaultPath, Ino> folders = new HashMap<>();

  /** The files of the source that are in the vault as they are now, for their other hard links. */
  private final Map<List<Object>, Synced> placed = new HashMap<>();

  private final List<Content> unstored = new ArrayList<>();

  /**
   * Set while the caller is being told, so that its wish to stop is not taken for a file's fault.
   */
  private boolean stopping;

  Sync(
      LiveTree live,
      Recorder recorder,
      Source source,
      SourceReader reader,
      Tally tally,
      Progress progress) {
    this.live = live;
    this.reader = reader;
    this.mirror = new Mirror(live, recorder, source.folder());
    this.manifest = new Manifest(live.store().present(), source);
    this.tally = tally;
    this.progress =
        (stage, count) -> {
          stopping = true;
          progress.report(stage, count);
          stopping = false;
        };
  }

  void run(boolean allowEmpty) {
    Survey survey = new Survey(reader, manifest.lines(), allowEmpty, tally, progress);
    Pairing pairing = new Pairing(survey, manifest.lines(), this::hashOf);
    Placement placement = new Placement(live, mirror, manifest, pairing.vanished(), tally);
    List<SourceEntry> entries = survey.entries.subList(1, survey.entries.size());
    for (SourceEntry entry : entries) {
      Optional.ofNullable(pairing.before(entry))
          .filter(line -> line.isStill(entry))
          .ifPresent(line -> placed.put(sameFile(entry), line));
    }
    folders.put(VaultPath.ROOT, live.write(mirror::makeTop));
    Runnable onEntry = progress.counter("syncing");
    for (SourceEntry entry : entries) {
      onEntry.run();
      Ino parent = folders.get(entry.path().parent());
      if (parent != null) {
        attempt(
            entry.path(),
            () ->
                bring(
                    entry,
                    pairing.before(entry),
                    new Link(parent, entry.path().name()),
                    placement));
      }
    }
    // Twice, since after a crash the order of the paths need not be that of the folders.
    for (boolean atEnd : List.of(false, true)) {
      for (Synced line : pairing.vanished()) {
        onEntry.run();
        Optional.ofNullable(manifest.current(line))
            .ifPresent(left -> attempt(line.path(), () -> placement.drop(left, atEnd)));
      }
    }
    // Last, since all that has happened within a folder has moved its time.
    for (SourceEntry entry : survey.entries) {
      if (folders.containsKey(entry.path()) && !survey.isUnknown(entry.path())) {
        attempt(entry.path(), () -> finishFolder(entry, pairing.before(entry)));
      }
    }
  }

  /** A fault of one file is noted. One of the vault ends the run. */
  private void attempt(VaultPath path, Runnable work) {
    try {
      work.run();
    } catch (VfsException e) {
      live.store().checkWritable();
      VfsException.rethrowIfUnavailable(e);
      if (stopping
          || (e.reason() == Reason.NO_SPACE
              && live.space().capacity(0).availableBytes() < 64 << 20)) {
        throw e;
      }
      tally.fail(path, requireNonNull(e.getMessage()));
    }
  }

  private Intake read(SourceEntry file, boolean keep) {
    return Intake.read(
        live,
        reader,
        file,
        keep,
        bytes -> {
          tally.bytesRead += bytes;
          progress.report("MiB read", tally.bytesRead >> 20);
        });
  }

  private Hash hashOf(SourceEntry file) {
    try (Intake intake = read(file, false)) {
      return intake.hash();
    } catch (VfsException e) {
      if (stopping) {
        throw e;
      }
      return Synced.NO_HASH;
    }
  }

  private static List<Object> sameFile(SourceEntry entry) {
    return List.of(
        entry.identity().isEmpty() ? entry.path() : entry.identity(),
        entry.size(),
        entry.times().changed(),
        entry.times().modified());
  }

  private void bring(SourceEntry entry, @Nullable Synced paired, Link link, Placement placement) {
    placement.claim(link, manifest.current(paired));
    Synced before = manifest.current(paired);
    Tree tree = live.present();
    Ino ino = tree.lookup(link);
    Inode present =
        ino == null || before == null || !before.link().equals(link) ? null : tree.find(ino);
    if (entry.isFolder()) {
      bringFolder(entry, before, link);
    } else if (before == null || present == null) {
      bringFile(entry, before, link, false);
      tally.added++;
    } else if (before.isStill(entry)) {
      tally.unchanged++;
    } else if (before.path().equals(entry.path())) {
      boolean differs =
          !bringFile(entry, before, link, false).equals(before.hash())
              || !before.stamp().revision().isEmpty();
      tally.changed += differs ? 1 : 0;
      tally.unchanged += differs ? 0 : 1;
    } else {
      // A rename changes the revision, and is no reason to read the file.
      boolean same =
          before.hasSizeAndTimeOf(entry)
              && !before.stamp().revision().isEmpty()
              && mayChangeInPlace(present, before, entry);
      bringFile(entry, before, link, same);
      tally.moved++;
    }
  }

  private void bringFolder(SourceEntry entry, @Nullable Synced before, Link link) {
    Ino folder =
        live.write(
            tree -> {
              Ino found = tree.lookup(link);
              Ino ino =
                  found != null && tree.inode(found).isDirectory()
                      ? found
                      : mirror.replace(tree, link, entry.file());
              if (before == null || !before.link().equals(link) || !before.ino().equals(ino)) {
                manifest.put(
                    tree.transaction(),
                    Synced.of(
                            manifest.numberFor(before),
                            entry,
                            Synced.NO_HASH,
                            Xattrs.NONE,
                            link,
                            ino)
                        .unsure());
              }
              return ino;
            });
    folders.put(entry.path(), folder);
    folderLinks.put(entry.path(), link);
  }

  /** Returns the file's hash. */
  private Hash bringFile(
      SourceEntry entry, @Nullable Synced before, Link link, boolean sameContent) {
    Xattrs xattrs = xattrsOf(entry);
    Synced twin = manifest.current(placed.get(sameFile(entry)));
    Ino shared = twin == null || twin.equals(before) ? null : mirror.find(live.present(), twin);
    live.space().require(LiveVfs.RECORD_BYTES);
    try (Intake intake =
        entry.file().type() != FileType.FILE || sameContent || shared != null
            ? null
            : read(entry, true)) {
      Hash hash =
          intake != null
              ? intake.hash()
              : twin != null ? twin.hash() : before != null ? before.hash() : Synced.NO_HASH;
      Synced line =
          live.write(
              tree -> {
                boolean isNew = tree.lookup(link) == null && shared == null;
                Ino ino =
                    shared != null
                        ? mirror.link(tree, shared, link)
                        : inodeFor(tree, entry, before, link, intake != null);
                if (intake != null) {
                  Content content = intake.content(tree);
                  mirror.write(tree, ino, content);
                  tree.transaction().afterwards(() -> storeAhead(content));
                }
                mirror.describe(
                    tree,
                    ino,
                    entry,
                    before == null ? Xattrs.NONE : before.xattrs(),
                    xattrs,
                    isNew);
                Synced made = Synced.of(manifest.numberFor(before), entry, hash, xattrs, link, ino);
                manifest.put(tree.transaction(), made);
                return made;
              });
      placed.put(sameFile(entry), line);
      return hash;
    }
  }

  /** Keeps the other cores at work between commits, which store whatever is left. */
  private void storeAhead(Content content) {
    unstored.add(content);
    if (unstored.size() == FILES_STORED_TOGETHER) {
      live.contents().storeSoon(List.copyOf(unstored));
      unstored.clear();
    }
  }

  /** Not if it has other names, and has become another file at the source. */
  private static boolean mayChangeInPlace(Inode inode, @Nullable Synced before, SourceEntry entry) {
    return inode.type() == entry.file().type()
        && inode.special().equals(new Inode.Special(entry.file().device(), entry.file().target()))
        && (inode.links() == 1
            || (before != null && before.stamp().identity().equals(entry.identity())));
  }

  private Ino inodeFor(
      TreeEditor tree, SourceEntry entry, @Nullable Synced before, Link link, boolean rewritten) {
    Ino ino = tree.lookup(link);
    if (ino != null && mayChangeInPlace(tree.inode(ino), before, entry)) {
      return ino;
    }
    if (!rewritten && entry.file().type() == FileType.FILE) {
      throw new VfsException(
          Reason.BUSY, "it was changed in the vault during the sync; sync again");
    }
    return mirror.replace(tree, link, entry.file());
  }

  private Xattrs xattrsOf(SourceEntry entry) {
    Xattrs xattrs = Xattrs.NONE;
    for (Map.Entry<String, String> each : reader.xattrs(entry).entrySet()) {
      if (Xattrs.isSupported(each.getKey())) {
        xattrs =
            xattrs.with(
                each.getKey(), ByteText.encode(each.getValue()), XattrMode.CREATE_OR_REPLACE);
      }
    }
    return xattrs;
  }

  private void finishFolder(SourceEntry entry, @Nullable Synced paired) {
    Ino ino = requireNonNull(folders.get(entry.path()));
    // The top has no name of the source's. Its line has one that no file can have.
    Link link = folderLinks.getOrDefault(entry.path(), Namespace.RESERVED);
    Synced line = manifest.owner(link);
    Xattrs before = paired == null ? Xattrs.NONE : paired.xattrs();
    Xattrs xattrs = paired != null && paired.isStill(entry) ? before : xattrsOf(entry);
    live.update(
        tree -> {
          // The vault's root keeps its own mode and owner.
          if (!ino.equals(Ino.ROOT)) {
            mirror.describe(tree, ino, entry, before, xattrs, false);
          }
          manifest.put(
              tree.transaction(),
              Synced.of(manifest.numberFor(line), entry, Synced.NO_HASH, xattrs, link, ino));
        });
  }
}
