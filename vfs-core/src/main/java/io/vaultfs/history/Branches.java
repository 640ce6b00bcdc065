package io.vaultfs.history;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Branch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes, finds and opens branches. None of it depends on the size of the tree. */
public final class Branches {
  /** What the main tree is called where a branch is expected. */
  public static final String MAIN = "main";

  private static final Counter LAST_BRANCH = new Counter("branch");
  private static final int MAX_DEPTH = 32;

  private final History main;
  private final Store store;
  private final Map<Long, History> open = new HashMap<>();

  Branches(History main, Store store) {
    this.main = main;
    this.store = store;
  }

  /** Oldest first. A branch whose record is damaged is left out; {@code fsck} names it. */
  public List<BranchRecord> list() {
    return list(store.present().salvaging((table, key) -> {}));
  }

  /** Fails at a damaged record, unless {@code rows} passes over those. */
  public static List<BranchRecord> list(Rows rows) {
    List<BranchRecord> branches = new ArrayList<>();
    rows.all(BranchRecord.TABLE, Key.EMPTY).forEach(row -> branches.add(row.value()));
    return branches;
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
    return name.equals(MAIN) ? main : open(get(name).id());
  }

  public synchronized History open(long id) {
    History history = id == Branch.MAIN.id() ? main : open.get(id);
    if (history == null) {
      BranchRecord record = store.present().get(BranchRecord.TABLE, Key.EMPTY.number(id));
      if (record == null || record.parent() >= id) {
        throw new VfsException(Reason.NOT_FOUND, "the branch has been deleted");
      }
      history = main.on(open(record.parent()).live().branch().fork(id, record.base(), store));
      open.put(id, history);
    }
    return history;
  }

  /** The main branch, and those that have been opened. */
  public synchronized void forEachOpen(Consumer<History> action) {
    action.accept(main);
    open.values().forEach(action);
  }

  /** Forks a branch as it is now or, with a snapshot's name, as it was then. Durable on return. */
  public BranchRecord create(String text, History parent, @Nullable String snapshot) {
    Name name = Snapshots.checkedName(text, "branch");
    Branch from = parent.live().branch();
    if (from.ancestry(store.durable()).size() > MAX_DEPTH) {
      throw new VfsException(Reason.OUT_OF_RANGE, "branches of branches are limited to 32 levels");
    }
    return main.exclusively(
        () -> {
          store.sync();
          Commit base =
              snapshot == null
                  ? main.timeline().latest().commit()
                  : main.snapshots().get(snapshot).commit();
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
    return main.exclusively(
        () -> {
          BranchRecord branch = checkDeletable(name);
          if (main.live()
              .cluster()
              .filter(
                  cluster ->
                      cluster.rollCall().hold().inodes().stream()
                          .anyMatch(key -> key.startsWith(branch.key())))
              .isPresent()) {
            throw new VfsException(
                Reason.BUSY, "another host is using '" + name + "'; unmount it there first");
          }
          store.update(
              transaction -> {
                transaction.delete(BranchRecord.TABLE, branch.key());
                new MergeLog(transaction, branch).delete(transaction);
                transaction.put(BranchRecord.DOOMED, branch.key(), true);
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
