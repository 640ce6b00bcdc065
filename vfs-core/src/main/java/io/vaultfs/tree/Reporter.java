package io.vaultfs.tree;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.ForeignChange;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Notes the events of one branch with the transactions that cause them. Used within those only. */
public final class Reporter {
  private static final int MAX_FOLDERS = 20_000;
  private static final int MAX_MOVED = 4096;
  private static final int EVENT_BYTES = 128;

  private final FolderPaths folders = new FolderPaths();

  /** Inodes that may have moved unseen. Any thread adds to it. */
  private final Queue<Ino> moved = new LinkedBlockingQueue<>(MAX_MOVED);

  private volatile boolean outdated;

  /** Of the folders seen, so that the way to the deepest never counts as too many. */
  private int greatestDepth;

  /** Says, from any thread, that folders may have moved without {@link TreeEditor#removeEntry}. */
  public void forgetFolders() {
    outdated = true;
  }

  private void forget(Ino ino) {
    if (!moved.offer(ino)) {
      forgetFolders();
    }
  }

  /** Takes in, from any thread, what another host has done. */
  void changedElsewhere(Branch branch, ForeignChange change) {
    if (change.keys() == null || (!branch.isMain() && change.mayTouch(TreeTables.HIDDEN))) {
      forgetFolders();
    }
    change.keysOf(TreeTables.PARENTS).stream()
        .filter(key -> key.startsWith(branch.key()))
        .forEach(key -> forget(TreeTables.inoOf(key)));
  }

  /** Tells of what has a name now. */
  public void report(TreeEditor tree, Event.Kind kind, Link link, FileType type) {
    path(tree, link).ifPresent(path -> note(tree, kind, type, path, null, List.of()));
  }

  public void moved(TreeEditor tree, @Nullable VaultPath from, Link to, FileType type) {
    path(tree, to).ifPresent(path -> note(tree, Event.Kind.MOVED, type, path, from, List.of()));
  }

  /** Under each name that the file has. */
  public void saved(TreeEditor tree, Ino ino) {
    tree.links(ino).forEach(link -> report(tree, Event.Kind.SAVED, link, FileType.FILE));
  }

  void tagged(TreeEditor tree, Ino ino, Inode inode) {
    for (Link link : tree.links(ino)) {
      path(tree, link)
          .ifPresent(
              path ->
                  note(
                      tree,
                      Event.Kind.TAGGED,
                      inode.type(),
                      path,
                      null,
                      TagList.of(inode.xattrs()).tags()));
    }
  }

  private static void note(
      TreeEditor tree,
      Event.Kind kind,
      FileType type,
      VaultPath path,
      @Nullable VaultPath from,
      List<String> tags) {
    tree.transaction().hold(EVENT_BYTES + path.name().length() + path.length() / 8L);
    tree.transaction()
        .note(new Event(tree.branch().id(), kind, tree.now(), type, path, from, tags));
  }

  public Optional<VaultPath> path(TreeEditor tree, Link link) {
    return folder(tree, link.directory()).map(folder -> folder.resolve(link.name()));
  }

  /** See {@link FolderPaths#of}. */
  public Optional<VaultPath> folder(TreeEditor tree, Ino directory) {
    if (outdated || folders.size() > MAX_FOLDERS + 2L * greatestDepth) {
      outdated = false;
      folders.clear();
    }
    for (Ino ino = moved.poll(); ino != null; ino = moved.poll()) {
      folders.forget(ino);
    }
    Optional<VaultPath> path =
        folders.of(tree, directory, top -> tree.transaction().unlessApplied(() -> forget(top)));
    greatestDepth = Math.max(greatestDepth, path.map(VaultPath::depth).orElse(0));
    return path;
  }

  /** An inode is losing a name. */
  void unnamed(Tree tree, Ino ino) {
    folders.forget(ino);
  }
}
