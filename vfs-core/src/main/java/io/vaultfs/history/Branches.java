package io.vaultfs.history;

import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.OpenInodes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes, finds and opens branches. None of it depends on the size of the tree. */
public final class Branches {
  /** What the main tree is called where a branch is expected. */
  public static final String MAIN = "main";

  public static final Counter LAST_BRANCH =
      new Counter("branch", BranchRecord.TABLE, BranchRecord.DELETED);

  private static final int MAX_DEPTH = 32;

  private final CoreServices core;
  private final Store store;
  private final VaultHistory common;
  private final Settings settings;
  private final Map<Long, OpenBranch> open = new TreeMap<>();
  private final OpenBranch main;

  /** Opens the main branch. */
  public Branches(CoreServices core, VaultHistory common, Settings settings) {
    this.core = core;
    this.store = core.store();
    this.common = common;
    this.settings = settings;
    this.main = load(Branch.MAIN);
  }

  private OpenBranch load(Branch branch) {
    OpenInodes inodes = new OpenInodes(core.coordination().isOnlyProcess());
    Recorder versions = new Recorder(core.contents(), inodes, settings);
    LiveTree tree = new LiveTree(core, branch, inodes, versions);
    core.coordination().opened(tree);
    OpenBranch opened =
        new OpenBranch(tree, versions, new History(core, common, this, tree, versions));
    open.put(branch.id(), opened);
    return opened;
  }

  /** Oldest first. A branch whose record is damaged is left out; {@code fsck} names it. */
  public List<BranchRecord> list() {
    return list(store.present().readable());
  }

  /** Fails at a damaged record, unless {@code rows} passes over those. */
  public static List<BranchRecord> list(Rows rows) {
    return rows.values(BranchRecord.TABLE);
  }

  /** The commits that snapshots and branches keep from being pruned. */
  public static Set<Commit> pins(Rows rows) {
    Set<Commit> pins = new HashSet<>();
    List<Commit> snapshots = Snapshots.list(rows).stream().map(Snapshot::commit).toList();
    pins.addAll(snapshots);
    for (BranchRecord branch : list(rows)) {
      pins.addAll(List.of(branch.base(), branch.merged()));
      new MergeLog(rows, branch).pins(snapshots).forEach(pins::add);
    }
    return pins;
  }

  public Optional<BranchRecord> find(String name) {
    return list().stream().filter(branch -> branch.name().toString().equals(name)).findAny();
  }

  public BranchRecord get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                name.equals(MAIN)
                    ? new VfsException(Reason.INVALID, "main is the main tree; name a branch of it")
                    : new VfsException(
                        Reason.NOT_FOUND,
                        "no branch is named '" + name + "'; 'vaultfs branch list' shows them"));
  }

  public String nameOf(long id) {
    BranchRecord branch = store.present().get(BranchRecord.TABLE, Key.EMPTY.number(id));
    return branch == null ? MAIN : branch.name().toString();
  }

  /** The live tree and the past of a branch, or of {@link #MAIN}. */
  public History open(String name) {
    return branch(name).history();
  }

  public History open(long id) {
    return branch(id).history();
  }

  public OpenBranch main() {
    return main;
  }

  public OpenBranch branch(String name) {
    return name.equals(MAIN) ? main : branch(get(name).id());
  }

  public synchronized OpenBranch branch(long id) {
    OpenBranch known = open.get(id);
    if (known != null) {
      return known;
    }
    BranchRecord record = store.present().get(BranchRecord.TABLE, Key.EMPTY.number(id));
    if (record == null || record.parent() >= id) {
      throw new VfsException(Reason.NOT_FOUND, "the branch has been deleted");
    }
    return load(branch(record.parent()).tree().branch().fork(id, record.base(), core));
  }

  /** The main branch, and those that have been opened. */
  public synchronized void forEachOpen(Consumer<History> action) {
    open.values().forEach(each -> action.accept(each.history()));
  }

  /** Takes a listener off whichever branch it is on. */
  public synchronized void removeListener(ChangeListener listener) {
    open.values().forEach(each -> each.tree().removeListener(listener));
  }

  /** Call it after former entries have been pruned, purged or repaired. */
  public synchronized void forgetDeletedFolders() {
    open.values().forEach(each -> each.versions().rearranged());
  }

  /** Whether a branch has been deleted, and its rows may not all have gone yet. */
  public static boolean isDeleted(Rows rows, long id) {
    return rows.get(BranchRecord.DELETED, Key.EMPTY.number(id)) != null;
  }

  /** Deletes the rows of deleted branches. A crash leaves the rest for the next time. */
  public void clearDeleted() {
    Deletions deletions = new Deletions(store, false);
    for (Row<Boolean> deleted : store.committed().all(BranchRecord.DELETED, Key.EMPTY)) {
      deletions.deleteAll(FormerEntry.TABLE, deleted.key());
      new Branch(deleted.key().parse().number()).deleteRows(deletions);
      deletions.delete(BranchRecord.DELETED, deleted.key());
      deletions.commit();
    }
  }

  /** Forks a branch as it is now or, with a snapshot's name, as it was then. Durable on return. */
  public BranchRecord create(String text, History parent, @Nullable String snapshot) {
    Name name = Snapshots.checkedName(text, "branch");
    Branch from = parent.branch();
    if (from.ancestry(store.durable()).size() > MAX_DEPTH) {
      throw new VfsException(Reason.OUT_OF_RANGE, "branches of branches are limited to 32 levels");
    }
    return common.lock.hold(
        () -> {
          store.sync();
          Commit base =
              snapshot == null
                  ? common.timeline.latest().commit()
                  : common.snapshots.get(snapshot).commit();
          if (text.equals(MAIN)) {
            throw new VfsException(
                Reason.EXISTS, "the main tree exists under that name; choose another");
          }
          if (find(text).isPresent()) {
            throw new VfsException(
                Reason.EXISTS,
                "the branch '" + text + "' exists; delete it or choose another name");
          }
          BranchRecord made =
              store.write(
                  transaction -> {
                    BranchRecord record =
                        new BranchRecord(
                            LAST_BRANCH.add(transaction, 1),
                            name,
                            from.id(),
                            base,
                            base,
                            transaction.now());
                    transaction.put(BranchRecord.TABLE, record.key(), record);
                    Receipts.settle(transaction);
                    return record;
                  });
          store.sync();
          return made;
        });
  }

  /** Fails if the branch could not be deleted. */
  public BranchRecord checkDeletable(String name) {
    BranchRecord branch = get(name);
    for (BranchRecord other : list(store.present())) {
      if (other.parent() == branch.id()) {
        throw new VfsException(
            Reason.BUSY,
            "the branch '" + other.name() + "' comes from '" + name + "'; delete that first");
      }
    }
    return branch;
  }

  /** Durable on return. Its rows go with the next prune, and must not be in use. */
  public BranchRecord delete(String name) {
    return common.lock.hold(
        () -> {
          BranchRecord branch = checkDeletable(name);
          if (!core.coordination().pollOpenInodes(new Branch(branch.id())).isEmpty()) {
            throw new VfsException(
                Reason.BUSY, "another host is using '" + name + "'; unmount it there first");
          }
          store.update(
              transaction -> {
                transaction.delete(BranchRecord.TABLE, branch.key());
                new MergeLog(transaction, branch).delete(transaction);
                transaction.put(BranchRecord.DELETED, branch.key(), true);
                Receipts.settle(transaction);
              });
          synchronized (this) {
            open.remove(branch.id());
          }
          store.sync();
          return branch;
        });
  }
}
