package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.chunk.Location;
import io.vaultfs.content.Content;
import io.vaultfs.content.ExtentNodes;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.PathHistory;
import io.vaultfs.store.Past;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.PastTree;
import io.vaultfs.tree.Tree;
import java.util.Collections;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Measures {@link Usage} by walking all content. For one use. */
final class UsageScanner {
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

  UsageScanner(OpenBranch branch, ExtentNodes nodes, Progress progress) {
    this.tree = branch.tree().committed();
    this.rows = tree.rows();
    this.history = branch.history();
    this.marker = new Marker(nodes);
    this.onRecord = progress.counter("measuring");
  }

  Usage run(long packBytes, long metadataBytes, long indexBytes, long totalBytes) {
    tree.inodes().forEach(row -> countLive(row.inode()));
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
    InodeRow.all(rows).forEach(row -> mark(row.inode().content()));
    NavigableSet<Long> pinned = new TreeSet<>();
    Branches.pins(rows).forEach(commit -> pinned.add(commit.number()));
    if (!pinned.isEmpty()) {
      for (Past<Inode> past : PastTree.allInodes(rows)) {
        if (!pinned.subSet(past.born(), past.died()).isEmpty()) {
          mark(past.value().content());
        }
      }
    }
  }

  private void markHistory() {
    Locator locator = Locator.everywhere(tree);
    for (InodeRow row : tree.inodes()) {
      markHolder(
          row.ino(), row.inode(), () -> locator.paths(row.ino(), row.inode()).stream().findFirst());
    }
    PathHistory folder = PathHistory.of(tree, VaultPath.ROOT);
    for (VaultPath path : history.deletedFolders().under(VaultPath.ROOT)) {
      folder = folder.to(path);
      for (Name name : folder.vacatedNames(FormerEntry::isDeletion)) {
        for (FormerEntry deleted : folder.child(name).deletions()) {
          markHolder(deleted.ino(), deleted.inode(), () -> Optional.of(path.resolve(name)));
        }
      }
    }
    FormerEntry.all(rows).forEach(row -> mark(row.value().inode().content()));
    Chains.all(rows).forEach(version -> mark(version.content()));
    PastTree.allInodes(rows).forEach(past -> mark(past.value().content()));
  }

  private void markHolder(Ino ino, Inode inode, Supplier<Optional<VaultPath>> path) {
    if (!inode.isFile()) {
      return;
    }
    long before = markedBytes;
    mark(inode.content());
    Chains.walk(
        rows,
        inode.historyRef().id(),
        version -> {
          mark(version.content());
          return seenVersions.add(version.id());
        });
    tree.past().statesOf(ino).forEach(past -> mark(past.value().content()));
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
    Location location = IndexEntry.find(rows, hash);
    if (location != null) {
      markedBytes += location.recordBytes();
      uniqueBytes += marker.isNode(hash) ? 0 : location.chunkBytes();
      savedByCompression += Math.max(0, location.chunkBytes() - location.payloadBytes());
    }
  }
}
