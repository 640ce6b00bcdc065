package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Namespace;
import io.vaultfs.tree.Xattrs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run that makes a folder of the vault like its source, but for what it must hold back. Each
 * file and its line of the manifest change in one transaction, so a run that is cut short is
 * carried on by the next. For one use.
 */
final class Sync {
  private final CoreServices core;
  private final LiveTree live;
  private final SourceReader reader;
  private final SyncOptions options;
  private final Manifest manifest;
  private final Mirror mirror;
  private final Protection protection;
  private final SourceFiles files;
  private final Importer importer;
  private final SyncCounts counts;
  private final Progress progress;
  private final Map<VaultPath, Link> folderLinks = new HashMap<>();
  private final Map<VaultPath, Ino> folders = new HashMap<>();

  /**
   * Set while the caller is being told, so that its wish to stop is not taken for a file's fault.
   */
  private boolean stopping;

  Sync(
      CoreServices core,
      LiveTree live,
      Source source,
      SourceReader reader,
      SyncOptions options,
      SyncCounts counts,
      Progress progress) {
    this.core = core;
    this.live = live;
    this.reader = reader;
    this.options = options;
    this.counts = counts;
    this.progress =
        (stage, count) -> {
          stopping = true;
          progress.report(stage, count);
          stopping = false;
        };
    this.manifest = new Manifest(core.store().present(), source);
    this.mirror = new Mirror(core, live, manifest, source.folder());
    this.protection =
        new Protection(
            live, mirror, manifest, options.overwrite(), this.progress.counter("comparing"));
    this.files = new SourceFiles(core, live, reader, counts, this.progress);
    this.importer = new Importer(protection, files);
  }

  void run() {
    SourceListing listing = new SourceListing(reader, counts, progress);
    checkNotEmpty(listing);
    if (options.allowEmpty()) {
      release(manifest.lines());
    }
    listing.findUnlisted(manifest.lines().stream().filter(line -> !manifest.isHeld(line)).toList());
    Pairing pairing = new Pairing(listing, manifest, this::hashOf);
    Losses losses = new Losses(listing, pairing, manifest, this::hashOf);
    if (!options.allowEmpty()) {
      holdLosses(losses, pairing);
    }
    if (options.keepMissing()) {
      manifest.lines().stream().filter(losses::isLost).forEach(pairing::undo);
    }
    Runnable onEntry = progress.counter("syncing");
    Ino top = live.write(mirror::makeTop);
    new ManifestRefresh(mirror, manifest, top).run(onEntry);
    folders.put(VaultPath.ROOT, top);
    noteTop(listing.entries.get(0), pairing.before(listing.entries.get(0)), top);
    List<ManifestLine> vanished = pairing.vanished();
    Placement placement = new Placement(protection, vanished, options.keepMissing(), counts);
    bringAll(listing.entries.subList(1, listing.entries.size()), pairing, placement, onEntry);
    dropAll(vanished, placement, onEntry);
    // Last, since all that has happened within a folder has moved its time.
    for (SourceEntry entry : listing.entries) {
      if (folders.containsKey(entry.path()) && !listing.isUnknown(entry.path())) {
        attempt(entry.path(), null, () -> finishFolder(entry, pairing.before(entry)));
      }
    }
  }

  private void checkNotEmpty(SourceListing listing) {
    if (listing.isEmpty()
        && !options.allowEmpty()
        && !options.keepMissing()
        && manifest.lines().stream().anyMatch(line -> !line.path().isRoot())) {
      throw new VfsException(
          Reason.NOT_FOUND,
          Hold.SOURCE_GONE.message(
              manifest.lines().stream().filter(line -> line.type() != FileType.DIRECTORY).count()));
    }
  }

  /** The marks are stored before anything changes, so that no later sync has less to go by. */
  private void holdLosses(Losses losses, Pairing pairing) {
    List<ManifestLine> returned = losses.returned();
    Map<ManifestLine, ManifestLine> held = losses.toHold(returned);
    // One transaction, as the part that a crash left unmarked would look like a small deletion.
    if (!held.isEmpty()) {
      core.store()
          .update(
              transaction ->
                  held.forEach((line, folder) -> manifest.hold(transaction, line, folder)));
    }
    held.keySet().forEach(pairing::undoMove);
    release(returned.stream().filter(line -> !held.containsKey(line)).toList());
  }

  private void release(List<ManifestLine> lines) {
    for (ManifestLine line : lines) {
      if (manifest.isHeld(line)) {
        core.store().update(transaction -> manifest.release(transaction, line));
      }
    }
  }

  /** Gives the top its line at once, by which the next sync knows the source even after a crash. */
  private void noteTop(SourceEntry root, @Nullable ManifestLine before, Ino top) {
    if (before == null) {
      ManifestLine line =
          ManifestLine.of(
              manifest.numberFor(null),
              root,
              ManifestLine.NO_HASH,
              Xattrs.NONE,
              Namespace.RESERVED,
              top);
      live.update(tree -> manifest.put(tree.transaction(), line.unsure()));
    }
  }

  private void bringAll(
      List<SourceEntry> entries, Pairing pairing, Placement placement, Runnable onEntry) {
    for (SourceEntry entry : entries) {
      Optional.ofNullable(pairing.before(entry))
          .filter(line -> line.isStill(entry))
          .ifPresent(line -> importer.isPlaced(entry, line));
    }
    for (SourceEntry entry : entries) {
      onEntry.run();
      Ino parent = folders.get(entry.path().parent());
      if (parent != null) {
        Link link = new Link(parent, entry.path().name());
        attempt(
            entry.path(),
            manifest.owner(link),
            () -> bring(entry, pairing.before(entry), link, placement));
      }
    }
  }

  private void dropAll(List<ManifestLine> vanished, Placement placement, Runnable onEntry) {
    // Folders twice, since after a crash the order of the paths need not be that of the folders.
    for (boolean atEnd : List.of(false, true)) {
      for (ManifestLine line : vanished) {
        onEntry.run();
        ManifestLine left = manifest.current(line);
        if (left != null && (!atEnd || left.type() == FileType.DIRECTORY)) {
          attempt(line.path(), left, () -> placement.drop(left, atEnd));
        }
      }
    }
  }

  /**
   * A hold or a fault of one file is noted. A fault of the vault ends the run.
   *
   * @param line the one whose name the work is about
   */
  private void attempt(VaultPath path, @Nullable ManifestLine line, Runnable work) {
    try {
      work.run();
    } catch (VfsException e) {
      core.store().checkWritable();
      VfsException.rethrowIfUnavailable(e);
      if (stopping
          || (e.reason() == Reason.NO_SPACE
              && core.space().capacity(0).availableBytes() < 64 << 20)) {
        throw e;
      }
      Hold hold = Hold.of(e).orElse(null);
      if (hold == null) {
        counts.fail(path, requireNonNull(e.getMessage()));
      } else if (hold == Hold.SOURCE_GONE && line != null && manifest.isHeld(line)) {
        counts.holdBelow(manifest.holderPath(line), line);
      } else {
        counts.hold(path, hold);
      }
    }
  }

  /** A file that cannot be read is like no other. Its error comes when it is brought in. */
  private Hash hashOf(SourceEntry file) {
    try {
      return files.hashOf(file);
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      if (stopping) {
        throw e;
      }
      return ManifestLine.NO_HASH;
    }
  }

  private void bring(
      SourceEntry entry, @Nullable ManifestLine paired, Link link, Placement placement) {
    placement.claim(link, manifest.current(paired));
    ManifestLine before = manifest.current(paired);
    if (entry.isFolder()) {
      bringFolder(entry, before, link);
    } else if (paired == null
        || before == null
        || !before.link().equals(link)
        || live.present().lookup(link) == null) {
      importer.bring(entry, before, link);
      counts.added++;
    } else if (before.isStill(entry)) {
      counts.unchanged++;
    } else if (before.path().equals(entry.path())) {
      boolean differs =
          !importer.bring(entry, before, link).equals(paired.hash())
              || !paired.stamp().revision().isEmpty();
      counts.changed += differs ? 1 : 0;
      counts.unchanged += differs ? 0 : 1;
    } else {
      importer.bring(entry, before, link);
      counts.moved++;
    }
  }

  private void bringFolder(SourceEntry entry, @Nullable ManifestLine before, Link link) {
    Ino folder =
        live.write(
            tree -> {
              Ino ino = tree.lookup(link);
              if (ino == null || !tree.inode(ino).isDirectory()) {
                protection.checkUntouched(tree, link, null);
                ino = mirror.replace(tree, link, entry.file());
              }
              if (before == null || !before.link().equals(link) || !before.ino().equals(ino)) {
                manifest.put(
                    tree.transaction(),
                    ManifestLine.of(
                            manifest.numberFor(before),
                            entry,
                            ManifestLine.NO_HASH,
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

  private void finishFolder(SourceEntry entry, @Nullable ManifestLine paired) {
    Ino ino = requireNonNull(folders.get(entry.path()));
    // The top has no name of the source's. Its line has one that no file can have.
    Link link = folderLinks.getOrDefault(entry.path(), Namespace.RESERVED);
    ManifestLine line = manifest.owner(link);
    Xattrs before = paired == null ? Xattrs.NONE : paired.xattrs();
    boolean isStill = paired != null && paired.isStill(entry);
    Xattrs xattrs = isStill ? before : files.xattrsOf(entry);
    live.update(
        tree -> {
          // The vault's root keeps its own mode and owner.
          if (isStill && paired != null && paired.ino().equals(ino) && !ino.equals(Ino.ROOT)) {
            mirror.setTimes(tree, ino, entry);
          } else if (!ino.equals(Ino.ROOT)) {
            mirror.describe(tree, ino, entry, before, xattrs);
          }
          manifest.put(
              tree.transaction(),
              ManifestLine.of(
                  manifest.numberFor(line), entry, ManifestLine.NO_HASH, xattrs, link, ino));
        });
  }
}
