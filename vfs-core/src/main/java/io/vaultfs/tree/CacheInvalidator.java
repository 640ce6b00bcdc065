package io.vaultfs.tree;

import io.vaultfs.fs.ChangeListener;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Transaction;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells the kernel, after a command's transaction, which of its cached names and inodes are out of
 * date. It leaves out what the kernel cannot have seen yet. For one transaction.
 */
final class CacheInvalidator implements TreeListener {
  private final List<ChangeListener> caches;
  private final Set<Ino> unseen = new HashSet<>();
  private final Set<Ino> inodes = new LinkedHashSet<>();
  private final Set<Link> links = new LinkedHashSet<>();

  CacheInvalidator(Transaction transaction, List<ChangeListener> caches) {
    this.caches = caches;
    transaction.afterwards(this::invalidate);
  }

  @Override
  public void changed(TreeEditor tree, TreeChange change) {
    if (change instanceof TreeChange.InodeRecord record) {
      (record.isNew() ? unseen : inodes).add(record.ino());
    } else if (change instanceof TreeChange.EntryRecord record
        && !unseen.contains(record.link().directory())) {
      links.add(record.link());
      inodes.add(record.link().directory());
    }
  }

  private void invalidate() {
    inodes.removeAll(unseen);
    links.forEach(link -> caches.forEach(cache -> cache.entryChanged(link)));
    inodes.forEach(ino -> caches.forEach(cache -> cache.inodeChanged(ino)));
  }
}
