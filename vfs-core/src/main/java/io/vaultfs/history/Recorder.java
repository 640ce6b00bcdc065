package io.vaultfs.history;

import io.vaultfs.content.ContentStore;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeChange;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeListener;
import io.vaultfs.tree.TreeRewrite;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts versions and hands them from inode to inode, so that history stays with a name however an
 * editor saves. The rules are in {@code docs/history.md}.
 */
public final class Recorder implements TreeListener {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  private final ContentStore contents;
  private final OpenInodes open;
  private final IgnoreRules rules;
  private final AtomicLong generation = new AtomicLong();

  Recorder(ContentStore contents, OpenInodes open, Settings settings) {
    this.contents = contents;
    this.open = open;
    this.rules = new IgnoreRules(settings);
  }

  @Override
  public void changed(TreeEditor tree, TreeChange change) {
    if (change instanceof TreeChange.Opening opening) {
      opening(tree, opening.ino());
    } else if (change instanceof TreeChange.Overwriting overwriting) {
      keep(tree, overwriting.ino());
    } else if (change instanceof TreeChange.Saved saved) {
      saved(tree, saved.ino());
    } else if (change instanceof TreeChange.Named named) {
      continueName(tree, named.link(), named.ino());
    } else if (change instanceof TreeChange.Removing removing) {
      removing(tree, removing.link(), removing.ino(), removing.displaced());
    } else if (change instanceof TreeChange.Moved move) {
      moved(tree, move.from(), move.to(), move.ino(), move.replaced());
    } else if (change instanceof TreeChange.Exchanged swap) {
      exchanged(tree, swap.first(), swap.second());
    } else if (change instanceof TreeChange.Rewriting rewriting) {
      rewriting(tree, rewriting.step());
    } else if (change instanceof TreeChange.Rewritten rewritten) {
      rewritten(tree, rewritten.step());
    }
  }

  /** Adds an inode that has no history yet, with its content as the first version. */
  public Ino addSaved(TreeEditor tree, Inode inode) {
    Ino ino = tree.add(inode);
    if (inode.content().size() > 0) {
      tree.put(
          ino,
          inode.withHistoryRef(
              new HistoryRef(Chains.append(tree.transaction(), null, ino, inode).id(), false)));
    }
    return ino;
  }

  /** A number that changes whenever the paths of deleted files may have. */
  long generation() {
    return generation.get();
  }

  @Override
  public void rearranged() {

    generation.incrementAndGet();
  }

  @Override
  public void prepareSave(Tree tree, Inode file) {
    if (file.historyRef().unsaved()) {
      // The comparison stores the content and warms the caches for the one in the transaction.
      differs(Chains.find(tree.rows(), file.historyRef().id()), file);
    }
  }

  private void saved(TreeEditor tree, Ino ino) {
    Inode file = tree.inode(ino);
    if (file.historyRef().unsaved()) {
      cutUnlessIgnored(tree, ino, file);
    }
  }

  private void cutUnlessIgnored(TreeEditor tree, Ino ino, Inode file) {
    for (Link link : tree.links(ino)) {
      if (!rules.ignores(tree, link)) {
        cut(tree, ino, file);
        return;
      }
    }
  }

  /** Makes the content a version unless the newest one has it, and returns the inode. */
  private Inode cut(TreeEditor tree, Ino ino, Inode file) {
    long chain = file.historyRef().id();
    Version newest = Chains.find(tree.rows(), chain);
    if (differs(newest, file)) {
      chain = Chains.append(tree.transaction(), newest, ino, file).id();
    } else if (newest != null && newest.merged()) {
      chain = Chains.saveAgain(tree.transaction(), newest, ino, file).id();
    }
    Inode saved = file.withHistoryRef(new HistoryRef(chain, false));
    tree.put(ino, saved);
    return saved;
  }

  private boolean differs(@Nullable Version newest, Inode file) {
    try {
      return !contents.sameBytes(
          newest == null ? Extent.Hole.EMPTY : newest.content(), file.content());
    } catch (VfsException e) {
      LOG.warn("Cannot compare a file with its last version: {}", e.getMessage());
      return true;
    }
  }

  /** An inode that is about to lose a name, with any content that no version has yet made one. */
  private Inode lastState(TreeEditor tree, Link link, Ino ino) {
    Inode inode = tree.inode(ino);
    return lacksVersion(tree, inode) && !rules.ignores(tree, link) ? cut(tree, ino, inode) : inode;
  }

  /** Goes by the flag, since merging extents can make equal content slow to compare. */
  private static boolean lacksVersion(Tree tree, Inode inode) {
    return inode.content().size() > 0
        && (inode.historyRef().unsaved()
            || Chains.find(tree.rows(), inode.historyRef().id()) == null);
  }

  /** Gives an inode the history of a name that it has taken. */
  public void continueName(TreeEditor tree, Link link, Ino ino) {
    Inode inode = tree.inode(ino);
    if (inode.isDirectory()) {
      continueFolder(tree, link, ino, inode);
      return;
    }
    long chain = takeFormerEntry(tree, link, ino, inode);
    if (chain != 0) {
      takeOver(tree, ino, chain, inode.content().size() > 0);
    }
  }

  /** Removes the former entry whose name this inode takes, and returns its chain or 0. */
  private long takeFormerEntry(TreeEditor tree, Link link, Ino ino, Inode inode) {
    Key key = FormerEntry.key(tree, link, ino, inode);
    FormerEntry former = tree.rows().get(FormerEntry.TABLE, key);
    if (former == null) {
      return 0;
    }
    tree.transaction().delete(FormerEntry.TABLE, key);
    generation.incrementAndGet();
    Inode last = former.inode();
    if (former.kind() == FormerEntry.Kind.DELETED && last.isFile() && lacksVersion(tree, last)) {
      // Pruning has taken its versions, so the former entry was all that held this content.
      return Chains.append(
              tree.transaction(),
              Chains.find(tree.rows(), last.historyRef().id()),
              former.ino(),
              last)
          .id();
    }
    return last.historyRef().id();
  }

  /**
   * Gives a file the history of the name it has taken. Returns whether it has left its own chain.
   */
  private boolean takeOver(TreeEditor tree, Ino ino, long chainOfName, boolean isSave) {
    Inode file = tree.inode(ino);
    HistoryRef own = file.historyRef();
    long chain =
        Chains.merge(
            tree.transaction(),
            chainOfName,
            own.id(),
            version -> isOfAnother(tree, ino, version),
            isSave && !own.unsaved());
    file = file.withHistoryRef(new HistoryRef(chain, isSave || own.unsaved()));
    tree.put(ino, file);
    if (isSave) {
      cutUnlessIgnored(tree, ino, file);
    }
    return chain != own.id();
  }

  /** A file that had the name before and lives on elsewhere keeps its own history there. */
  private boolean isOfAnother(TreeEditor tree, Ino ino, Version version) {
    Inode author = version.author().equals(ino) ? null : tree.find(version.author());
    return author != null
        && author.historyRef().id() == version.id()
        && tree.links(version.author()).stream().anyMatch(link -> !rules.ignores(tree, link));
  }

  /**
   * Lets a new directory continue the one last deleted under its name. One with another owner or
   * mode does not, as it could show the old one's files to people who could not see them.
   */
  private void continueFolder(TreeEditor tree, Link link, Ino ino, Inode directory) {
    FormerEntry latest = null;
    for (Row<FormerEntry> row :
        tree.rows().all(FormerEntry.TABLE, FormerEntry.prefix(tree, link))) {
      FormerEntry each = row.value();
      if (each.isDeletion()
          && each.inode().isDirectory()
          && each.inode().access().equals(directory.access())
          && (latest == null || each.time().isAfter(latest.time()))) {
        latest = each;
      }
    }
    if (latest != null) {
      tree.put(ino, directory.withHistoryRef(new HistoryRef(latest.folderId(), false)));
      folderIsBack(tree, link, ino);
    }
  }

  /** Notes that a directory now stands for the deleted folder whose id it has. */
  private void folderIsBack(TreeEditor tree, Link link, Ino ino) {
    vacate(tree, link, FormerEntry.Kind.MOVED, ino, tree.inode(ino));
  }

  private void removing(TreeEditor tree, Link link, Ino ino, boolean displaced) {
    if (displaced) {
      keep(tree, ino);
    }
    joinCovered(tree, link, ino);
    Inode inode = lastState(tree, link, ino);
    if (inode.isDirectory()) {
      boolean ignored = rules.ignoresFolder(tree, link.directory());
      vacate(
          tree, link, ignored ? FormerEntry.Kind.UNLISTED : FormerEntry.Kind.DELETED, ino, inode);
    } else if (displaced || !rules.ignores(tree, link)) {
      vacate(tree, link, FormerEntry.Kind.DELETED, ino, inode);
    } else if (!rules.ignoresName(link.name()) && !link.name().toString().endsWith(".lock")) {
      // A lock that came back with its folder would block the program that it belongs to.
      vacate(tree, link, FormerEntry.Kind.UNLISTED, ino, inode);
    }
  }

  /** A name has room for one deleted file. One that is still there must not be overwritten. */
  private void joinCovered(TreeEditor tree, Link link, Ino ino) {
    if (tree.inode(ino).isFile()) {
      continueName(tree, link, ino);
    }
  }

  private void vacate(TreeEditor tree, Link link, FormerEntry.Kind kind, Ino ino, Inode inode) {
    FormerEntry former = new FormerEntry(kind, tree.now(), ino, inode);
    tree.transaction().put(FormerEntry.TABLE, FormerEntry.key(tree, link, ino, inode), former);
    generation.incrementAndGet();
  }

  private void moved(TreeEditor tree, Link from, Link to, Ino ino, @Nullable Ino replaced) {
    joinCovered(tree, from, ino);
    Inode inode = tree.inode(ino);
    boolean replacesFile = replaced != null && inode.isFile() && tree.inode(replaced).isFile();
    if (replaced != null && !replacesFile) {
      removing(tree, to, replaced, false);
    }
    if (inode.isDirectory()) {
      rearranged();
      return;
    }
    long chainOfName =
        replaced != null && replacesFile
            ? lastState(tree, to, replaced).historyRef().id()
            : takeFormerEntry(tree, to, ino, inode);
    if (!inode.isFile()) {
      return;
    }
    boolean beingWritten = open.hasWriter(ino);
    boolean unsaved = inode.historyRef().unsaved() || lacksVersion(tree, inode);
    if (unsaved && !beingWritten && !rules.ignores(tree, from)) {
      inode = cut(tree, ino, inode);
    }
    long left = inode.historyRef().id();
    boolean keepsOwnChain = left != 0 && isBackupOf(tree, from, to);
    if (!keepsOwnChain && (replacesFile || chainOfName != 0)) {
      if (takeOver(tree, ino, chainOfName, !beingWritten || inode.content().size() > 0)) {
        left = Chains.markMerged(tree.transaction(), left);
      }
    } else if (!beingWritten) {
      saved(tree, ino);
    }
    if (left != 0) {
      Inode remains =
          inode.withContent(Extent.Hole.EMPTY).withHistoryRef(new HistoryRef(left, false));
      vacate(tree, from, FormerEntry.Kind.MOVED, ino, remains);
    }
  }

  /**
   * An editor's backup holds earlier saves of the file, so it has no history of its own to join.
   */
  private boolean isBackupOf(TreeEditor tree, Link file, Link other) {
    return other.directory().equals(file.directory())
        && other.name().toString().contains(file.name().toString())
        && rules.ignores(tree, other)
        && !rules.ignores(tree, file);
  }

  /** Each name keeps its history, and gets the other file's content as a new version. */
  private void exchanged(TreeEditor tree, Ino first, Ino second) {
    rearranged();
    if (!tree.inode(first).isFile() || !tree.inode(second).isFile()) {
      return;
    }
    saved(tree, first);
    saved(tree, second);
    Inode a = tree.inode(first);
    Inode b = tree.inode(second);
    tree.put(first, a.withHistoryRef(new HistoryRef(b.historyRef().id(), true)));
    tree.put(second, b.withHistoryRef(new HistoryRef(a.historyRef().id(), true)));
    saved(tree, first);
    saved(tree, second);
  }

  private void rewriting(TreeEditor tree, TreeRewrite.Step step) {
    Inode now = step.now();
    Inode then = step.then();
    if (then == null) {
      step.links().forEach(link -> removing(tree, link, step.ino(), false));
    } else if (now != null && !now.content().equals(then.content())) {
      keep(tree, step.ino());
    }
  }

  private void rewritten(TreeEditor tree, TreeRewrite.Step step) {
    rearranged();
    Inode then = step.then();
    if (then == null) {
      return;
    }
    for (Link link : step.gained()) {
      if (!then.isDirectory()) {
        continueName(tree, link, step.ino());
      } else if (step.links().isEmpty()) {
        folderIsBack(tree, link, step.ino());
      }
    }
    saved(tree, step.ino());
  }

  private void opening(TreeEditor tree, Ino ino) {
    Inode file = tree.inode(ino);
    if (lacksVersion(tree, file)) {
      cutUnlessIgnored(tree, ino, file);
    }
  }

  /** Makes a file's content a version before a command replaces it, even if the file is ignored. */
  private void keep(TreeEditor tree, Ino ino) {
    Inode inode = tree.inode(ino);
    if (lacksVersion(tree, inode)) {
      cut(tree, ino, inode);
    }
  }
}
