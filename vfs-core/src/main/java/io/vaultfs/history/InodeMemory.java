package io.vaultfs.history;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.PastTree;
import io.vaultfs.tree.Tree;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the history of one branch still knows of inodes whose records are lost. */
public final class InodeMemory {
  private final Rows rows;
  private final Branch branch;

  /** The newest version that each inode has saved on this branch. Read when first needed. */
  private final Map<Ino, Version> lastSaved = new HashMap<>();

  public InodeMemory(Rows rows, Branch branch) {
    this.rows = rows;
    this.branch = branch;
  }

  public Optional<Inode> recall(Ino ino) {
    if (lastSaved.isEmpty()) {
      LongSet foreign = savedOnOtherBranches();
      for (Row<Version> row : rows.all(Version.TABLE, Key.EMPTY)) {
        if (!foreign.contains(row.value().id())) {
          lastSaved.put(row.value().author(), row.value());
        }
      }
    }
    Optional<Inode> past = new PastTree(rows, branch).lastStateOf(ino);
    Version saved = lastSaved.get(ino);
    if (saved == null
        || past.filter(inode -> inode.times().changed().isAfter(saved.time())).isPresent()) {
      return past;
    }
    Inode file = past.orElseGet(() -> Inode.of(NewFile.file(saved.access()), saved.time()));
    return Optional.of(
        file.written(saved.content(), saved.time())
            .withHistoryRef(new HistoryRef(saved.id(), false)));
  }

  /** A folder that history never saw is made anew, for the vault's owner alone. */
  public Inode recallFolder(Ino ino, Tree tree, Instant now) {
    Inode root = tree.find(Ino.ROOT);
    Access owner = root == null ? new Access(0755, 0, 0) : root.access().withMode(0700);
    return recall(ino).orElseGet(() -> Inode.of(NewFile.directory(owner), now));
  }

  /** Branches share inode numbers, so a version's author does not tell whose version it is. */
  private LongSet savedOnOtherBranches() {
    LongSet foreign = new LongSet();
    List<BranchRecord> all = Branches.list(rows);
    for (BranchRecord each : all) {
      if (each.id() == branch.id()) {
        addSavedSince(Branch.MAIN, each.time(), foreign);
        addSavedSince(new Branch(each.parent()), each.time(), foreign);
      } else if (all.stream()
          .noneMatch(own -> own.id() == branch.id() && own.parent() == each.id())) {
        addSavedSince(new Branch(each.id()), each.time(), foreign);
      }
    }
    return foreign;
  }

  private void addSavedSince(Branch other, Instant fork, LongSet versions) {
    new Tree(rows, new Branch(other.id()))
        .inodes()
        .forEach(row -> addSavedSince(row.inode(), fork, versions));
    rows.all(FormerEntry.TABLE, other.key())
        .forEach(row -> addSavedSince(row.value().inode(), fork, versions));
  }

  private void addSavedSince(Inode inode, Instant fork, LongSet versions) {
    Chains.walk(
        rows,
        inode.isFile() ? inode.historyRef().id() : 0,
        version -> version.time().isAfter(fork) && versions.add(version.id()));
  }
}
