package io.vaultfs.history;

import io.vaultfs.content.ContentStore;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Chronicle;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts versions and hands them from inode to inode, so that history stays with a name however an
 * editor saves. The rules are in {@code docs/history.md}.
 */
public final class Recorder implements Chronicle {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  private final ContentStore contents;
  private final OpenInodes open;
  private final Settings settings;
  private final IgnoreRules rules;
  private final AtomicLong generation = new AtomicLong();

  public Recorder(ContentStore contents, OpenInodes open, Settings settings) {
    this.contents = contents;
    this.open = open;
    this.rules = new IgnoreRules(settings);
    this.settings = settings;
  }

  /** One for another branch. */
  Recorder withOpen(OpenInodes other) {
    return new Recorder(contents, other, settings);
  }

  /** Adds an inode that has no history yet, with its content as the first version. */
  public Ino addSaved(TreeEditor tree, Inode inode) {
    Ino ino = tree.add(inode);
    if (inode.content().size() > 0) {
      tree.put(
          ino,
          inode.withLineage(
              new Lineage(Chains.append(tree.transaction(), null, ino, inode).id(), false)));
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
    if (file.lineage().unsaved()) {
      // The comparison stores the content and warms the caches for the one in the transaction.
      differs(Chains.find(tree.rows(), file.lineage().id()), file);
    }
  }

  @Override
  public void saved(TreeEditor tree, Ino ino) {
    Inode file = tree.inode(ino);
    if (file.lineage().unsaved()) {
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
    long chain = file.lineage().id();
    Version newest = Chains.find(tree.rows(), chain);
    if (differs(newest, file)) {
      chain = Chains.append(tree.transaction(), newest, ino, file).id();
    } else if (newest != null && newest.merged()) {
      chain = Chains.saveAgain(tree.transaction(), newest, ino, file).id();
    }
    Inode saved = file.withLineage(new Lineage(chain, false));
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
        && (inode.lineage().unsaved() || Chains.find(tree.rows(), inode.lineage().id()) == null);
  }

  @Override
  public void named(TreeEditor tree, Link link, Ino ino) {
    Inode inode = tree.inode(ino);
    if (inode.isDirectory()) {
      continueFolder(tree, link, ino, inode);
      return;
    }
    long chain = takeVacancy(tree, link, ino, inode);
    if (chain != 0) {
      takeOver(tree, ino, chain, inode.content().size() > 0);
    }
  }

  /** Removes the vacancy that this inode fills, and returns its chain or 0. */
  private long takeVacancy(TreeEditor tree, Link link, Ino ino, Inode inode) {
    Key key = Vacancy.key(tree, link, ino, inode);
    Vacancy vacancy = tree.rows().get(Vacancy.TABLE, key);
    if (vacancy == null) {
      return 0;
    }
    tree.transaction().delete(Vacancy.TABLE, key);
    generation.incrementAndGet();
    Inode last = vacancy.inode();
    if (vacancy.kind() == Vacancy.Kind.DELETED && last.isFile() && lacksVersion(tree, last)) {
      // Pruning has taken its versions, so the vacancy was all that held this content.
      return Chains.append(
              tree.transaction(),
              Chains.find(tree.rows(), last.lineage().id()),
              vacancy.ino(),
              last)
          .id();
    }
    return last.lineage().id();
  }

  /**
   * Gives a file the history of the name it has taken. Returns whether it has left its own chain.
   */
  private boolean takeOver(TreeEditor tree, Ino ino, long chainOfName, boolean isSave) {
    Inode file = tree.inode(ino);
    Lineage own = file.lineage();
    long chain =
        Chains.merge(
            tree.transaction(),
            chainOfName,
            own.id(),
            version -> isOfAnother(tree, ino, version),
            isSave && !own.unsaved());
    file = file.withLineage(new Lineage(chain, isSave || own.unsaved()));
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
        && author.lineage().id() == version.id()
        && tree.links(version.author()).stream().anyMatch(link -> !rules.ignores(tree, link));
  }

  /**
   * Lets a new directory continue the one last deleted under its name. One with another owner or
   * mode does not, as it could show the old one's files to people who could not see them.
   */
  private void continueFolder(TreeEditor tree, Link link, Ino ino, Inode directory) {
    Vacancy latest = null;
    for (Row<Vacancy> row : tree.rows().all(Vacancy.TABLE, Vacancy.prefix(tree, link))) {
      Vacancy each = row.value();
      if (each.isDeletion()
          && each.inode().isDirectory()
          && each.inode().access().equals(directory.access())
          && (latest == null || each.time().isAfter(latest.time()))) {
        latest = each;
      }
    }
    if (latest != null) {
      tree.put(ino, directory.withLineage(new Lineage(latest.folderId(), false)));
      folderIsBack(tree, link, ino);
    }
  }

  /** Notes that a directory now stands for the deleted folder whose id it has. */
  public void folderIsBack(TreeEditor tree, Link link, Ino ino) {
    vacate(tree, link, Vacancy.Kind.MOVED, ino, tree.inode(ino));
  }

  @Override
  public void removing(TreeEditor tree, Link link, Ino ino) {
    joinCovered(tree, link, ino);
    Inode inode = lastState(tree, link, ino);
    if (inode.isDirectory()) {
      boolean ignored = rules.ignoresFolder(tree, link.directory());
      vacate(tree, link, ignored ? Vacancy.Kind.UNLISTED : Vacancy.Kind.DELETED, ino, inode);
    } else if (!rules.ignores(tree, link)) {
      vacate(tree, link, Vacancy.Kind.DELETED, ino, inode);
    } else if (!rules.ignoresName(link.name()) && !link.name().toString().endsWith(".lock")) {
      // A lock that came back with its folder would block the program that it belongs to.
      vacate(tree, link, Vacancy.Kind.UNLISTED, ino, inode);
    }
  }

  /** A name has room for one deleted file. One that is still there must not be overwritten. */
  private void joinCovered(TreeEditor tree, Link link, Ino ino) {
    if (tree.inode(ino).isFile()) {
      named(tree, link, ino);
    }
  }

  private void vacate(TreeEditor tree, Link link, Vacancy.Kind kind, Ino ino, Inode inode) {
    Vacancy vacancy = new Vacancy(kind, tree.now(), ino, inode);
    tree.transaction().put(Vacancy.TABLE, Vacancy.key(tree, link, ino, inode), vacancy);
    generation.incrementAndGet();
  }

  @Override
  public void moved(TreeEditor tree, Link from, Link to, Ino ino, @Nullable Ino replaced) {
    joinCovered(tree, from, ino);
    Inode inode = tree.inode(ino);
    boolean replacesFile = replaced != null && inode.isFile() && tree.inode(replaced).isFile();
    if (replaced != null && !replacesFile) {
      removing(tree, to, replaced);
    }
    if (inode.isDirectory()) {
      rearranged();
      return;
    }
    long chainOfName =
        replaced != null && replacesFile
            ? lastState(tree, to, replaced).lineage().id()
            : takeVacancy(tree, to, ino, inode);
    if (!inode.isFile()) {
      return;
    }
    boolean beingWritten = open.hasWriter(ino);
    boolean unsaved = inode.lineage().unsaved() || lacksVersion(tree, inode);
    if (unsaved && !beingWritten && !rules.ignores(tree, from)) {
      inode = cut(tree, ino, inode);
    }
    long left = inode.lineage().id();
    boolean keepsOwnChain = left != 0 && isBackupOf(tree, from, to);
    if (!keepsOwnChain && (replacesFile || chainOfName != 0)) {
      if (takeOver(tree, ino, chainOfName, !beingWritten || inode.content().size() > 0)) {
        left = Chains.markMerged(tree.transaction(), left);
      }
    } else if (!beingWritten) {
      saved(tree, ino);
    }
    if (left != 0) {
      Inode remains = inode.withContent(Extent.Hole.EMPTY).withLineage(new Lineage(left, false));
      vacate(tree, from, Vacancy.Kind.MOVED, ino, remains);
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
  @Override
  public void exchanged(TreeEditor tree, Ino first, Ino second) {
    rearranged();
    if (!tree.inode(first).isFile() || !tree.inode(second).isFile()) {
      return;
    }
    saved(tree, first);
    saved(tree, second);
    Inode a = tree.inode(first);
    Inode b = tree.inode(second);
    tree.put(first, a.withLineage(new Lineage(b.lineage().id(), true)));
    tree.put(second, b.withLineage(new Lineage(a.lineage().id(), true)));
    saved(tree, first);
    saved(tree, second);
  }

  @Override
  public void opening(TreeEditor tree, Ino ino) {
    Inode file = tree.inode(ino);
    if (lacksVersion(tree, file)) {
      cutUnlessIgnored(tree, ino, file);
    }
  }

  /** Makes a file's content a version before a command replaces it, even if the file is ignored. */
  public void keep(TreeEditor tree, Ino ino) {
    Inode inode = tree.inode(ino);
    if (lacksVersion(tree, inode)) {
      cut(tree, ino, inode);
    }
  }
}
