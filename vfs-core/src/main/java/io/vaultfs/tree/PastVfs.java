package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import java.util.function.Function;

/** A branch as an earlier commit left it. */
public final class PastVfs extends TreeVfs implements ReadOnlyVfs {
  private final LiveTree live;
  private final PastFiles files;
  private final Tree tree;
  private final Runnable checkKept;

  /** {@code checkKept} throws once the commit has been pruned. */
  public PastVfs(LiveTree live, PastFiles files, Commit commit, Runnable checkKept) {
    this.live = live;
    this.files = files;
    this.tree = live.asOf(commit);
    this.checkKept = checkKept;
  }

  /** Checks afterwards: pruning drops the commit before any record, so the result was whole. */
  @Override
  <T> T read(Function<Tree, T> query) {
    T result;
    try {
      result = query.apply(tree);
    } catch (VfsException e) {
      // A record that is missing from a pruned state is no damage.
      checkKept.run();
      throw e;
    }
    checkKept.run();
    return result;
  }

  @Override
  public OpenFile open(Ino ino, OpenMode mode) {
    return files.open(ino, mode, () -> content(ino));
  }

  public Content content(Ino file) {
    return read(past -> past.file(file)).content();
  }

  @Override
  public Capacity capacity() {
    return live.core().space().capacity(0);
  }

  /** Purging can change even the past. */
  @Override
  public Caching caching(Ino ino) {
    return Caching.BRIEFLY;
  }
}
