package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Makes the record of a deleted file or folder again, on which all of its history hangs. */
record FormerEntryRecovery(Rows rows, Instant now) {
  Optional<FormerEntry> at(Key key) {
    return FormerEntryKey.of(key)
        .flatMap(
            parts -> {
              Tree tree = new Tree(rows, new Branch(key.parse().number()));
              return (parts.isOfFolder() ? folder(tree, parts.slot()) : file(tree, parts))
                  .filter(former -> tree.find(former.ino()) == null);
            });
  }

  /** It counts as deleted together with the last of its files. */
  private Optional<FormerEntry> folder(Tree tree, long id) {
    return StreamSupport.stream(
            rows.all(FormerEntry.TABLE, tree.branch().key().number(id)).spliterator(), false)
        .map(row -> row.value().time())
        .max(Comparator.naturalOrder())
        .map(
            time -> {
              Ino ino = new Ino(id);
              Inode folder = new InodeMemory(rows, tree.branch()).recallFolder(ino, tree, time);
              return new FormerEntry(
                  FormerEntry.Kind.DELETED, time, ino, folder.withHistoryRef(HistoryRef.NONE));
            });
  }

  /** A past state tells which inode last had the name. */
  private Optional<FormerEntry> file(Tree tree, FormerEntryKey parts) {
    Link link = new Link(new Ino(parts.folderId()), parts.name());
    return tree.past()
        .lastAt(link)
        .flatMap(
            ino ->
                new InodeMemory(rows, tree.branch())
                    .recall(ino)
                    .filter(inode -> !inode.isDirectory() && inode.isFile() == parts.isOfFile())
                    .map(inode -> new FormerEntry(FormerEntry.Kind.DELETED, now, ino, inode)));
  }
}
