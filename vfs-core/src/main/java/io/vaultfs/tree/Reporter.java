package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Notes the events of one branch with the transactions that cause them. Used within those only. */
public final class Reporter {
  private static final int MAX_FOLDERS = 10_000;
  private static final int EVENT_BYTES = 128;

  /** Holds every folder above one that it holds, so that the move of any of them shows here. */
  private final Map<Ino, VaultPath> folders = new HashMap<>();

  private volatile boolean outdated;

  /** Says, from any thread, that folders may have moved unseen. */
  void forgetFolders() {
    outdated = true;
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
    tree.transaction().hold(EVENT_BYTES + 8L * path.names().size());
    tree.transaction()
        .note(new Event(tree.branch().id(), kind, tree.now(), type, path, from, tags));
  }

  public Optional<VaultPath> path(TreeEditor tree, Link link) {
    if (outdated) {
      outdated = false;
      folders.clear();
    }
    VaultPath folder = folders.get(link.directory());
    if (folder == null) {
      folder = tree.path(link.directory()).orElse(null);
      if (folder == null) {
        return Optional.empty();
      }
      remember(tree, link.directory(), folder);
    }
    return Optional.of(folder.resolve(link.name()));
  }

  private void remember(TreeEditor tree, Ino directory, VaultPath path) {
    tree.transaction().unlessApplied(this::forgetFolders);
    if (folders.size() > MAX_FOLDERS) {
      folders.clear();
    }
    Ino at = directory;
    for (VaultPath above = path;
        folders.putIfAbsent(at, above) == null && !above.isRoot();
        above = above.parent()) {
      at = requireNonNull(tree.firstLink(at)).directory();
    }
  }

  /** An inode is losing a name. */
  void unnamed(Tree tree, Ino ino) {
    // An empty folder takes no others along, so removing a tree keeps what is known.
    if (folders.remove(ino) != null && !tree.children(ino, 0, 1).isEmpty()) {
      folders.clear();
    }
  }
}
