package io.vaultfs.tree;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.store.Row;
import io.vaultfs.store.Store;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The present state of one branch, and what every change to it needs. */
public final class LiveTree {
  private static final Logger LOG = LoggerFactory.getLogger(LiveTree.class);

  private final Store store;
  private final Branch branch;
  private final ContentStore contents;
  private final FreeSpace space;
  private final OpenInodes open;
  private final Chronicle chronicle;
  private final Namespace namespace;
  private final Optional<Cluster> cluster;
  private final @Nullable WriteBack writeBack;
  private final Reporter reporter = new Reporter();
  private final Inheritance inheritance = new Inheritance();
  private final List<ChangeListener> listeners = new CopyOnWriteArrayList<>();

  /** {@code cluster} is empty for a vault that has one host. */
  public LiveTree(
      Store store,
      Optional<Cluster> cluster,
      Branch branch,
      ContentStore contents,
      FreeSpace space,
      OpenInodes open,
      Chronicle chronicle) {
    this.store = store;
    this.cluster = cluster;
    this.branch = branch;
    this.contents = contents;
    this.space = space;
    this.open = open;
    this.chronicle = chronicle;
    this.namespace = new Namespace(open, chronicle);
    this.writeBack = cluster.isEmpty() ? null : new WriteBack(this, cluster.get());
  }

  /** Call it once, before the tree is used. */
  public void start() {
    if (writeBack == null) {
      clearOrphans();
      return;
    }
    Cluster hosts = cluster.orElseThrow();
    writeBack.start();
    Echo.start(hosts, branch, listeners);
    hosts
        .rollCall()
        .reportInodes(
            () -> open.inUse().stream().map(ino -> TreeTables.inodeKey(branch, ino)).toList());
    hosts
        .store()
        .onForeignChange(
            change -> {
              if (change.mayTouch(TreeTables.PARENTS) || change.mayTouch(TreeTables.HIDDEN)) {
                reporter.changedElsewhere(branch, change);
                chronicle.rearranged();
              }
            });
  }

  public Optional<Cluster> cluster() {
    return cluster;
  }

  /** Null unless the vault is shared. */
  @Nullable WriteBack writeBack() {
    return writeBack;
  }

  /** An inode with what this host has written to it and not yet committed. */
  Inode shown(Ino ino, Inode inode) {
    return writeBack == null ? inode : writeBack.shown(ino, inode);
  }

  /** Puts what this host has written to a file into its inode, where transactions find it. */
  void flush(Ino ino) {
    if (writeBack != null) {
      writeBack.flush(ino);
    }
  }

  /** The same for the file that has a name. */
  void flush(Link link) {
    if (writeBack != null) {
      Optional.ofNullable(present().lookup(link)).ifPresent(writeBack::flush);
    }
  }

  /** See {@link Store#read}. */
  public <T> T read(Function<Tree, T> query) {
    return store.read(rows -> query.apply(new Tree(rows, branch)));
  }

  /** See {@link Store#write}. */
  public <T> T write(Function<TreeEditor, T> change) {
    return store.write(transaction -> change.apply(new TreeEditor(transaction, branch, reporter)));
  }

  public void update(Consumer<TreeEditor> change) {
    store.update(transaction -> change.accept(new TreeEditor(transaction, branch, reporter)));
  }

  /** See {@link Store#present}. */
  public Tree present() {
    return new Tree(store.present(), branch);
  }

  /** See {@link Store#committed}. */
  public Tree committed() {
    return new Tree(store.committed(), branch);
  }

  /** See {@link Store#asOf}. */
  public Tree asOf(Commit commit) {
    return branch.asOf(commit, store);
  }

  /** The inodes that have changed since the last durable commit. Call it within a transaction. */
  public List<Ino> uncommittedInodes() {
    return store.uncommittedKeys(TreeTables.INODES).stream()
        .filter(key -> key.startsWith(branch.key()))
        .map(TreeTables::inoOf)
        .toList();
  }

  /** Deletes the orphans that nothing has open, such as those that a crash left. */
  private void clearOrphans() {
    if (store.isReadOnly()) {
      return;
    }
    try {
      for (Row<Boolean> row : store.present().all(TreeTables.ORPHANS, branch.key())) {
        update(tree -> open.reclaim(tree, TreeTables.inoOf(row.key())));
      }
    } catch (VfsException e) {
      // A damaged record must not keep fsck from opening the vault.
      LOG.warn("Cannot clear deleted files: {}", e.getMessage());
    }
  }

  public void addListener(ChangeListener listener) {
    listeners.add(listener);
  }

  public void removeListener(ChangeListener listener) {
    listeners.remove(listener);
  }

  /** Tells the listeners, after the transaction, of a change that did not come through the Vfs. */
  public void announce(TreeEditor tree, Ino ino) {
    tree.transaction().afterwards(() -> listeners.forEach(each -> each.inodeChanged(ino)));
  }

  /** The same for a name, and the directory that it is in. */
  public void announce(TreeEditor tree, Link link) {
    tree.transaction().afterwards(() -> listeners.forEach(each -> each.entryChanged(link)));
    announce(tree, link.directory());
  }

  public Store store() {
    return store;
  }

  public Branch branch() {
    return branch;
  }

  public ContentStore contents() {
    return contents;
  }

  public FreeSpace space() {
    return space;
  }

  public OpenInodes open() {
    return open;
  }

  public Namespace namespace() {
    return namespace;
  }

  Inheritance inheritance() {
    return inheritance;
  }

  Chronicle chronicle() {
    return chronicle;
  }
}
