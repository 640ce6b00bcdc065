package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.Location;
import io.vaultfs.content.Content;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.History;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.util.Collections;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Measures {@link Usage} by walking all content. For one use. */
final class Census {
  private static final int LARGEST_HOLDERS = 5;

  private final Tree tree;
  private final Rows rows;
  private final History history;
  private final Marker marker;
  private final Runnable onRecord;
  private final LongSet seenVersions = new LongSet();
  private final PriorityQueue<Usage.Holder> holders =
      new PriorityQueue<>(Comparator.comparingLong(Usage.Holder::bytes));
  private long files;
  private long folders;
  private long fileBytes;
  private long markedBytes;
  private long uniqueBytes;
  private long savedByCompression;

  Census(LiveTree live, History history, Progress progress) {
    this.rows = live.store().committed();
    this.tree = new Tree(rows, live.branch());
    this.history = history;
    this.marker = new Marker(live.contents().trees());
    this.onRecord = progress.counter("measuring");
  }

  Usage run(long packBytes, long metadataBytes, long indexBytes, long totalBytes) {
    rows.all(TreeTables.INODES, tree.branch().key()).forEach(row -> countLive(row.value()));
    long liveBytes = markedBytes;
    long savedByDeduplication = Math.max(0, fileBytes - uniqueBytes);
    long liveSavedByCompression = savedByCompression;
    markSnapshots();
    long snapshotBytes = markedBytes - liveBytes;
    markHistory();
    return new Usage(
        files,
        folders - 1,
        fileBytes,
        liveBytes,
        markedBytes - liveBytes - snapshotBytes,
        snapshotBytes,
        Math.max(0, packBytes - markedBytes),
        metadataBytes,
        indexBytes,
        Math.max(0, totalBytes - packBytes - metadataBytes - indexBytes),
        totalBytes,
        savedByDeduplication,
        liveSavedByCompression,
        holders.stream().sorted(Collections.reverseOrder(holders.comparator())).toList());
  }

  private void countLive(Inode inode) {
    if (inode.links() > 0) {
      folders += inode.isDirectory() ? 1 : 0;
      files += inode.isDirectory() ? 0 : 1;
    }
    fileBytes += inode.content().dataBytes();
    mark(inode.content());
  }

  /** Branches count as snapshots. */
  private void markSnapshots() {
    rows.all(TreeTables.INODES, Key.EMPTY).forEach(row -> mark(row.value().content()));
    NavigableSet<Long> pinned = new TreeSet<>();
    Branches.pins(rows).forEach(commit -> pinned.add(commit.number()));
    if (!pinned.isEmpty()) {
      Marker.forEachPastInode(
          rows,
          (row, inode) -> {
            if (!pinned.subSet(row.value().born(), row.value().died()).isEmpty()) {
              mark(inode.content());
            }
          });
    }
  }

  private void markHistory() {
    Locator locator = Locator.everywhere(tree);
    for (Row<Inode> row : rows.all(TreeTables.INODES, tree.branch().key())) {
      Ino ino = TreeTables.inoOf(row.key());
      markHolder(ino, row.value(), () -> locator.paths(ino, row.value()).stream().findFirst());
    }
    Place folder = Place.of(tree, VaultPath.ROOT);
    for (VaultPath path : history.deletedFolders().under(VaultPath.ROOT)) {
      folder = folder.to(path);
      for (Name name : folder.vacatedNames(Vacancy::isDeletion)) {
        for (Vacancy deleted : folder.child(name).deletions()) {
          markHolder(deleted.ino(), deleted.inode(), () -> Optional.of(path.resolve(name)));
        }
      }
    }
    rows.all(Vacancy.TABLE, Key.EMPTY).forEach(row -> mark(row.value().inode().content()));
    rows.all(Version.TABLE, Key.EMPTY).forEach(row -> mark(row.value().content()));
    Marker.forEachPastInode(rows, (row, inode) -> mark(inode.content()));
  }

  private void markHolder(Ino ino, Inode inode, Supplier<Optional<VaultPath>> path) {
    if (!inode.isFile()) {
      return;
    }
    long before = markedBytes;
    mark(inode.content());
    Chains.walk(
        rows,
        inode.lineage().id(),
        version -> {
          mark(version.content());
          return seenVersions.add(version.id());
        });
    Key past = TreeTables.INODES.historyPrefix().append(TreeTables.inodeKey(tree.branch(), ino));
    for (Row<PastRecord> row : rows.all(PastRecord.TABLE, past)) {
      mark(TreeTables.INODES.decode(row.value().stored()).content());
    }
    long bytes = markedBytes - before;
    if (bytes > (holders.size() < LARGEST_HOLDERS ? 0 : holders.element().bytes())) {
      path.get().ifPresent(found -> holders.add(new Usage.Holder(found, bytes)));
      if (holders.size() > LARGEST_HOLDERS) {
        holders.remove();
      }
    }
  }

  private void mark(Content content) {
    onRecord.run();
    marker.mark(content.stored(), this::count);
  }

  private void count(Hash hash) {
    Location location = rows.get(Location.TABLE, hash.key());
    if (location != null) {
      markedBytes += location.recordBytes();
      uniqueBytes += marker.isNode(hash) ? 0 : location.chunkBytes();
      savedByCompression += Math.max(0, location.chunkBytes() - location.payloadBytes());
    }
  }
}
