package io.vaultfs.restore;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.Recorder;
import io.vaultfs.history.StagedFolders;
import io.vaultfs.store.Receipts;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Namespace;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies a file or folder, and shares all content. A folder is {@link StagedFolders} in
 * transactions of bounded size, and the last of them gives it its name. For one use.
 */
final class Cloner implements Walk.Visitor<Cloner.Copy> {
  private static final long STEP_BYTES = 4L << 20;

  /** What is remembered of a file that has several names. */
  private static final int HARD_LINK_BYTES = 128;

  private final CoreServices core;
  private final Branches branches;
  private final LiveTree live;
  private final Recorder recorder;
  private final Original original;
  private final VaultPath target;
  private final Omissions omissions;
  private final MemoryBudget budget = new MemoryBudget("clone it in parts");
  private final Copy top = new Copy();
  private final Map<Ino, Copy> hardLinked = new HashMap<>();
  private final List<StagedFolders.Shown> staged = new ArrayList<>();

  /** What has been read and not yet written, each folder before what is in it. */
  private final List<Part> pending = new ArrayList<>();

  private long pendingBytes;
  private long count = 1;
  private int subfoldersOfTop;

  Cloner(
      CoreServices core,
      OpenBranch branch,
      Original original,
      VaultPath target,
      Omissions omissions) {
    this.core = core;
    this.branches = branch.history().branches();
    this.live = branch.tree();
    this.recorder = branch.versions();
    this.original = original;
    this.target = target;
    this.omissions = omissions;
  }

  /** An inode of the copy. It gets its number when it is written, and anew if that is repeated. */
  static final class Copy {
    private @Nullable Ino ino;

    Ino ino() {
      return requireNonNull(ino);
    }
  }

  /** A name of the copy. It has no inode if an earlier name has brought that. */
  private record Part(Copy folder, Name name, Copy copy, @Nullable Inode inode) {}

  /** Returns how many files and folders it has made. */
  long run(Progress progress) {
    live.read(this::vacantLink);
    if (!original.inode().isDirectory()) {
      core.space().require(MemoryBudget.costOf(null, original.inode()));
      live.update(this::writeFile);
      return count;
    }
    StagedFolders.clear(core.store(), branches);
    try {
      new Walk<>(omissions, this)
          .run(
              top,
              original,
              target,
              () -> {
                progress.report("cloning", count);
                if (pendingBytes >= STEP_BYTES) {
                  writeStep(false);
                }
              });
      writeStep(true);
    } catch (RuntimeException e) {
      giveUp(e);
      throw e;
    }
    continueHistories();
    return count;
  }

  /** Where the copy has taken a deleted folder's place, its files take over their names' past. */
  private void continueHistories() {
    Deque<Ino> folders = new ArrayDeque<>(List.of(top.ino()));
    while (!folders.isEmpty()) {
      Ino folder = folders.pop();
      Inode inode = live.present().find(folder);
      if (inode != null && inode.isDirectory() && inode.historyRef().id() != 0) {
        live.present()
            .forEachChild(
                folder,
                child -> {
                  Link link = new Link(folder, child.name());
                  live.updateQuietly(
                      tree -> {
                        if (child.ino().equals(tree.lookup(link))) {
                          recorder.continueName(tree, link, child.ino());
                        }
                      });
                  if (!live.present().children(child.ino(), 0, 1).isEmpty()) {
                    folders.add(child.ino());
                  }
                });
      }
    }
  }

  private void giveUp(RuntimeException cause) {
    try {
      StagedFolders.clear(core.store(), branches);
    } catch (VfsException e) {
      // The next clone or prune deletes it.
      cause.addSuppressed(e);
    }
  }

  @Override
  public @Nullable Copy visit(Copy folder, Name name, Original child, VaultPath path) {
    Inode inode = child.inode();
    if (inode.isDirectory() && path.depth() > Namespace.MAX_DEPTH) {
      throw new VfsException(
          Reason.NAME_TOO_LONG,
          "folders are limited to 4,096 levels; clone it to a higher place, or use 'restore --to'");
    }
    Copy known = hardLinked.get(child.ino());
    Copy copy = known != null ? known : new Copy();
    if (known == null && !inode.isDirectory() && inode.links() > 1) {
      budget.add(HARD_LINK_BYTES);
      hardLinked.put(child.ino(), copy);
    }
    pending.add(new Part(folder, name, copy, known == null ? inode : null));
    pendingBytes +=
        MemoryBudget.costOf(null, inode) + MemoryBudget.costOf(new Link(Ino.ROOT, name));
    subfoldersOfTop += inode.isDirectory() && folder.equals(top) ? 1 : 0;
    count++;
    return inode.isDirectory() ? copy : null;
  }

  private void writeStep(boolean isLast) {
    core.space().require(pendingBytes / 2);
    staged.add(isLast ? live.write(this::writeLast) : live.writeQuietly(this::writePending));
    pending.clear();
    pendingBytes = 0;
  }

  private StagedFolders.Shown writePending(TreeEditor tree) {
    Ino first = new Ino(Tree.LAST_INO.get(tree.rows()) + 1);
    // The store goes by this in making a commit, and in making the next step wait for one.
    tree.transaction().hold(pendingBytes / 2);
    if (staged.isEmpty()) {
      top.ino = tree.add(copyOf(original.inode(), tree).withLinks(0));
      StagedFolders.begin(tree, top.ino());
    }
    for (Part part : pending) {
      if (part.inode == null) {
        Inode inode = tree.inode(part.copy.ino());
        tree.put(part.copy.ino(), inode.withLinks(inode.links() + 1));
      } else {
        part.copy.ino = recorder.addSaved(tree, copyOf(part.inode, tree));
        if (part.inode.isDirectory()) {
          StagedFolders.countSubfolder(tree, part.folder.ino(), 1);
        }
      }
      tree.addEntry(new Link(part.folder.ino(), part.name), part.copy.ino());
    }
    return new StagedFolders.Shown(tree.branch(), first, new Ino(Tree.LAST_INO.get(tree.rows())));
  }

  private StagedFolders.Shown writeLast(TreeEditor tree) {
    StagedFolders.Shown written = writePending(tree);
    Link link = vacantLink(tree);
    Inode folder = tree.inode(top.ino()).withLinks(2 + subfoldersOfTop);
    tree.put(top.ino(), folder);
    Namespace.name(tree, link, top.ino(), folder);
    StagedFolders.end(tree, top.ino());
    staged.forEach(tree.transaction()::note);
    Receipts.settle(tree.transaction());
    return written;
  }

  private void writeFile(TreeEditor tree) {
    Inode inode = original.inode();
    Link link = vacantLink(tree);
    Inode.Special special = inode.special();
    Ino made =
        live.namespace()
            .create(
                tree,
                link,
                new NewFile(inode.type(), inode.access(), special.device(), special.target()));
    tree.put(
        made,
        copyOf(inode, tree)
            .withHistoryRef(new HistoryRef(tree.inode(made).historyRef().id(), inode.isFile())));
    tree.save(made);
    Receipts.settle(tree.transaction());
  }

  private Link vacantLink(Tree tree) {
    Ino folder = tree.lookup(target.parent());
    if (folder == null) {
      throw new VfsException(
          Reason.NOT_FOUND, "the folder " + target.parent() + " does not exist; make it first");
    }
    if (tree.lookup(target) != null || new Link(folder, target.name()).equals(Namespace.RESERVED)) {
      throw new VfsException(Reason.EXISTS, target + " exists; choose another name");
    }
    if (!tree.inode(folder).isDirectory()) {
      throw new VfsException(
          Reason.NOT_A_DIRECTORY, target.parent() + " is not a folder; choose another place");
    }
    return new Link(folder, target.name());
  }

  private static Inode copyOf(Inode inode, TreeEditor tree) {
    return inode
        .withLinks(inode.isDirectory() ? 2 : 1)
        .withHistoryRef(HistoryRef.NONE)
        .changedAt(tree.now());
  }
}
