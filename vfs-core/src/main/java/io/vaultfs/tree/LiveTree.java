package io.vaultfs.tree;

import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Ino;
import io.vaultfs.store.ChangedKeys;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.store.Transaction;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The present state of one branch. Its transactions differ in who is told of their changes:
 * versions and events always are.
 */
public final class LiveTree {
  private final CoreServices core;
  private final Store store;
  private final Branch branch;
  private final OpenInodes open;
  private final Namespace namespace;
  private final FileWriter writer;
  private final FolderCache folders = new FolderCache();
  private final TreeListener versions;
  private final TreeListener events = new EventRecorder();
  private final List<TreeListener> forAll;
  private final List<TreeListener> forPrograms;
  private final List<ChangeListener> caches = new CopyOnWriteArrayList<>();

  public LiveTree(CoreServices core, Branch branch, OpenInodes open, TreeListener versions) {
    this.core = core;
    this.store = core.store();
    this.branch = branch;
    this.open = open;
    this.namespace = new Namespace(open);
    this.versions = versions;
    this.forAll = List.of(versions, events);
    this.forPrograms = List.of(versions, events, new XattrCarryOver());
    this.writer = core.coordination().writerFor(this, core.contents());
  }

  /** See {@link Store#read}. */
  public <T> T read(Function<Tree, T> query) {
    return store.read(rows -> query.apply(new Tree(rows, branch)));
  }

  /** A command's transaction. The kernel is told afterwards, so no request may run one. */
  public <T> T write(Function<TreeEditor, T> change) {
    return store.write(
        transaction ->
            change.apply(
                editor(
                    transaction,
                    List.of(versions, events, new CacheInvalidator(transaction, caches)))));
  }

  /** {@link #write} for a change that has no result. */
  public void update(Consumer<TreeEditor> change) {
    write(withoutResult(change));
  }

  /** A transaction whose changes the kernel knows of, or cannot see. */
  public <T> T writeQuietly(Function<TreeEditor, T> change) {
    return store.write(transaction -> change.apply(editor(transaction, forAll)));
  }

  public void updateQuietly(Consumer<TreeEditor> change) {
    writeQuietly(withoutResult(change));
  }

  /** A program's transaction, in which a file that takes another's name gets its tags. */
  <T> T serve(Function<TreeEditor, T> change) {
    return store.write(transaction -> change.apply(editor(transaction, forPrograms)));
  }

  static Function<TreeEditor, Boolean> withoutResult(Consumer<TreeEditor> change) {
    return tree -> {
      change.accept(tree);
      return true;
    };
  }

  private TreeEditor editor(Transaction transaction, List<TreeListener> listeners) {
    return new TreeEditor(transaction, branch, folders, listeners);
  }

  /** See {@link TreeRewrite#apply}. */
  public void rewrite(TreeEditor tree, List<TreeRewrite.Step> steps) {
    new TreeRewrite(open).apply(tree, steps);
  }

  void reclaim(Ino orphan) {
    updateQuietly(tree -> open.reclaim(tree, orphan));
  }

  void prepareSave(Ino file) {
    Tree present = present();
    versions.prepareSave(present, present.inode(file));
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

  /** Takes in another host's commit, before anything is read of it. Any thread may call it. */
  public void changedElsewhere(ChangedKeys change) {
    if (change.mayTouch(TreeTables.PARENTS) || change.mayTouch(TreeTables.HIDDEN)) {
      if (!change.isKnown() || (!branch.isMain() && change.mayTouch(TreeTables.HIDDEN))) {
        folders.forgetAll();
      }
      change.keysOf(TreeTables.PARENTS).stream()
          .filter(key -> key.startsWith(branch.key()))
          .forEach(key -> folders.forgetSoon(TreeTables.inoOf(key)));
      versions.rearranged();
    }
  }

  /** Tells the kernel of other hosts' commits. No request may call it. */
  public void invalidateCaches(List<? extends ChangedKeys> changes) {
    branch
        .ownKeys(changes, TreeTables.ENTRIES)
        .map(TreeTables::linkOfEntry)
        .forEach(link -> caches.forEach(each -> each.entryChanged(link)));
    branch
        .ownKeys(changes, TreeTables.INODES)
        .map(TreeTables::inoOf)
        .forEach(ino -> caches.forEach(each -> each.inodeChanged(ino)));
  }

  public void addListener(ChangeListener listener) {
    caches.add(listener);
  }

  public void removeListener(ChangeListener listener) {
    caches.remove(listener);
  }

  public Branch branch() {
    return branch;
  }

  public OpenInodes open() {
    return open;
  }

  public Namespace namespace() {
    return namespace;
  }

  public FileWriter writer() {
    return writer;
  }

  CoreServices core() {
    return core;
  }
}
