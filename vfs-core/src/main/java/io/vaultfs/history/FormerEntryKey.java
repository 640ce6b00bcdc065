package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import java.util.Optional;

/** The parts of a {@link FormerEntry}'s key, which are all that is known of a damaged one. */
record FormerEntryKey(long folderId, Name name, long slot) {
  /** Empty if the key is damaged too. */
  public static Optional<FormerEntryKey> of(Key key) {
    try {
      Key.Parser parts = key.parse();
      parts.number();
      return Optional.of(new FormerEntryKey(parts.number(), Name.of(parts.text()), parts.number()));
    } catch (VfsException damaged) {
      return Optional.empty();
    }
  }

  /** A folder's slot is its id, and only the root's is as low as the slots of other things. */
  public boolean isOfFolder() {
    return slot > Ino.ROOT.value();
  }

  public boolean isOfFile() {
    return slot == FormerEntry.FILE_SLOT;
  }
}
