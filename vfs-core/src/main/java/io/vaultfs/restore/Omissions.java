package io.vaultfs.restore;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a restore or a clone has had to leave out. It does the rest, and then fails with these. */
final class Omissions {
  private final Store store;
  private final Paths blocked = new Paths();
  private final Paths damaged = new Paths();

  Omissions(Store store) {
    this.store = store;
  }

  /** A folder has a file's name, or a file a folder's. */
  void blocked(VaultPath path) {
    blocked.add(path);
  }

  void damaged(VaultPath path) {
    damaged.add(path);
  }

  /** Runs the work for one path. Damage ends only that; what ails the whole vault is thrown. */
  void attempt(VaultPath path, Runnable work) {
    try {
      work.run();
    } catch (VfsException e) {
      if (e.reason() != Reason.IO_ERROR && e.reason() != Reason.STALE) {
        throw e;
      }
      store.checkWritable();
      damaged(path);
    }
  }

  /** {@code done} is a word such as "restored". */
  void checkNone(String done) {
    List<String> parts = new ArrayList<>();
    if (damaged.count > 0) {
      parts.add(
          damaged
              + " could not be "
              + done
              + " whole, as records are damaged, but the rest was; run 'vaultfs fsck'");
    }
    if (blocked.count > 0) {
      parts.add(
          blocked
              + " was not "
              + done
              + ", as a file and a folder cannot replace each other;"
              + " move what has the name away, or use --to");
    }
    if (!parts.isEmpty()) {
      throw new VfsException(
          damaged.count > 0 ? Reason.IO_ERROR : Reason.EXISTS, String.join("; also ", parts));
    }
  }

  /** The first few by name, and the others by their number. */
  private static final class Paths {
    private static final int MAX_NAMED = 5;

    private final List<VaultPath> named = new ArrayList<>();
    private long count;

    void add(VaultPath path) {
      if (count++ < MAX_NAMED) {
        named.add(path);
      }
    }

    @Override
    public String toString() {
      return named.stream().map(VaultPath::toString).collect(Collectors.joining(", "))
          + (count > MAX_NAMED ? " (and " + (count - MAX_NAMED) + " more)" : "");
    }
  }
}
