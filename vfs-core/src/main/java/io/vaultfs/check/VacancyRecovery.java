package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.VacancyKey;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Makes the record of a deleted file or folder again, on which all of its history hangs. */
record VacancyRecovery(Rows rows, Instant now) {
  Optional<Vacancy> at(Key key) {
    return VacancyKey.of(key)
        .flatMap(
            parts -> {
              Tree tree = new Tree(rows, new Branch(key.parse().number()));
              return (parts.isOfFolder() ? folder(tree, parts.slot()) : file(tree, parts))
                  .filter(vacancy -> tree.find(vacancy.ino()) == null);
            });
  }

  /** It counts as deleted together with the last of its files. */
  private Optional<Vacancy> folder(Tree tree, long id) {
    return StreamSupport.stream(
            rows.all(Vacancy.TABLE, tree.branch().key().number(id)).spliterator(), false)
        .map(row -> row.value().time())
        .max(Comparator.naturalOrder())
        .map(
            time -> {
              Ino ino = new Ino(id);
              Inode folder = new InodeMemory(rows, tree.branch()).recallFolder(ino, tree, time);
              return new Vacancy(Vacancy.Kind.DELETED, time, ino, folder.withLineage(Lineage.NONE));
            });
  }

  /** A past state tells which inode last had the name. */
  private Optional<Vacancy> file(Tree tree, VacancyKey parts) {
    Link link = new Link(new Ino(parts.folderId()), parts.name());
    Key prefix =
        TreeTables.DENTRIES.historyPrefix().append(TreeTables.dentryKey(tree.branch(), link));
    return rows.scan(PastRecord.TABLE, prefix, prefix.prefixEnd(), 1).stream()
        .map(row -> new Ino(TreeTables.DENTRIES.decode(row.value().stored())))
        .findFirst()
        .flatMap(
            ino ->
                new InodeMemory(rows, tree.branch())
                    .recall(ino)
                    .filter(inode -> !inode.isDirectory() && inode.isFile() == parts.isOfFile())
                    .map(inode -> new Vacancy(Vacancy.Kind.DELETED, now, ino, inode)));
  }
}
