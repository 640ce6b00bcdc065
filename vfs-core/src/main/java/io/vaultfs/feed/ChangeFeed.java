package io.vaultfs.feed;

import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.PathHistory;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/** All that an index needs to follow one branch: its commits, its files and their content. */
public final class ChangeFeed {
  private final CoreServices core;
  private final LiveTree live;
  private final History history;

  public ChangeFeed(CoreServices core, OpenBranch branch) {
    this.core = core;
    this.live = branch.tree();
    this.history = branch.history();
  }

  public long branchId() {
    return live.branch().id();
  }

  /** The last commit, of whichever branch. */
  public Commit durable() {
    return core.store().durable();
  }

  /** Runs a task, which must be quick, whenever {@link #durable} has moved on. */
  public void onCommit(Runnable listener) {
    core.store().onCommit(listener);
  }

  /** Names every inode that may have changed after a commit. After commit 0 that is all of them. */
  public void forEachChangedAfter(Commit commit, Consumer<Ino> action) {
    if (commit.number() > 0) {
      // Read to the end of time: pruning may be moving what a commit changed into a later one.
      history
          .timeline()
          .changedBetween(live.branch(), commit, new Commit(Long.MAX_VALUE - 1))
          .forEach(action);
    } else {
      live.committed().salvaging().inodes().forEach(row -> action.accept(row.ino()));
    }
  }

  public boolean isBeingWritten(Ino ino) {
    return live.open().hasWriter(ino);
  }

  public FileTree committed() {
    return view(live.committed());
  }

  public FileTree present() {
    return view(live.present());
  }

  private static FileTree view(Tree tree) {
    return new FileTree(tree.salvaging(), Locator.everywhere(tree));
  }

  /**
   * Gives the old versions and the deleted files. It reads all metadata.
   *
   * @param onRecord may throw to end the work
   */
  public void forEachPastFile(Runnable onRecord, Consumer<PastFile> action) {
    Tree tree = live.committed().salvaging();
    Locator locator = Locator.everywhere(tree);
    for (InodeRow row : tree.inodes()) {
      onRecord.run();
      List<Version> earlier = PastFile.earlierVersions(tree, row.inode());
      if (!earlier.isEmpty()) {
        for (VaultPath path : locator.paths(row.ino(), row.inode())) {
          earlier.forEach(version -> action.accept(PastFile.of(path, row.inode(), version, false)));
        }
      }
    }
    forEachDeleted(onRecord, action);
  }

  private void forEachDeleted(Runnable onRecord, Consumer<PastFile> action) {
    Tree tree = live.present().salvaging();
    PathHistory place = PathHistory.salvaged(live.present(), VaultPath.ROOT);
    for (DeletedFile file : history.deleted(VaultPath.ROOT)) {
      onRecord.run();
      place = place.to(file.path());
      place.deletions().stream()
          .map(FormerEntry::inode)
          .filter(inode -> inode.type() == file.type())
          .findFirst()
          .ifPresent(
              inode -> {
                action.accept(
                    new PastFile(
                        file.path(),
                        FileRecord.of(inode),
                        PastFile.currentVersion(tree, inode),
                        true));
                PastFile.earlierVersions(tree, inode)
                    .forEach(
                        version -> action.accept(PastFile.of(file.path(), inode, version, true)));
              });
    }
  }

  /** Gives the content of each live file of every branch. */
  public void forEachLiveContent(Consumer<Content> action) {
    InodeRow.all(core.store().committed()).forEach(row -> action.accept(row.inode().content()));
  }

  /** The first bytes of a content, or all if it has no more. */
  public byte[] read(Content content, long maxBytes) {
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(content.size(), maxBytes));
    core.contents().read(content, 0, bytes);
    return bytes.array();
  }

  /** Whether reading all of it costs no more than reading a part. */
  public static boolean isOneChunk(Content content) {
    return content instanceof Extent.Slice;
  }

  /** A few bytes that stand for a content. Equal keys mean equal content. */
  public static byte[] keyOf(Content content) {
    return ExtentFormat.encodeRoot(content);
  }

  public static Content contentOf(byte[] key) {
    return ExtentFormat.decodeRoot(key);
  }
}
