package io.vaultfs.cluster;

import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.util.List;

/**
 * What a host had in use when it answered an open-files poll.
 *
 * @param inodes the key of each inode that is open, and of the root of each tree that is mounted
 * @param contents the root of each content that is open and that no inode may have any more
 */
record OpenFilesReport(long number, List<Key> inodes, List<Key> contents) {
  /** Keyed by lease. */
  public static final Table<OpenFilesReport> TABLE =
      Table.plain(
          "answers",
          Serializer.of(
              21,
              (out, answer) -> {
                Fields.writeNumber(out, answer.number);
                Key.writeAll(out, answer.inodes);
                Key.writeAll(out, answer.contents);
              },
              in -> new OpenFilesReport(Fields.readNumber(in), Key.readAll(in), Key.readAll(in))));
}
