package io.vaultfs.cluster;

import io.vaultfs.store.Fields;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import java.util.List;

/**
 * What a host had in use when it answered a roll call.
 *
 * @param inodes the key of each inode that is open, and of the root of each tree that is mounted
 * @param contents the root of each content that is open and that no inode may have any more
 */
public record Answer(long call, List<Key> inodes, List<Key> contents) {
  /** Keyed by lease. */
  public static final Table<Answer> TABLE =
      Table.plain(
          "answers",
          Serializer.of(
              21,
              (out, answer) -> {
                Fields.writeNumber(out, answer.call);
                Fields.writeKeys(out, answer.inodes);
                Fields.writeKeys(out, answer.contents);
              },
              in -> new Answer(Fields.readNumber(in), Fields.readKeys(in), Fields.readKeys(in))));
}
