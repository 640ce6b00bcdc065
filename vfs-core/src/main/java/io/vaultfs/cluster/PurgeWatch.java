package io.vaultfs.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Store;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Drops this host's caches after a purge on any host, also one that happened while it was away. */
final class PurgeWatch {
  static final Counter PURGES = new Counter("purges");

  private final Store store;
  private final Path note;
  private final Runnable dropCaches;
  private String handled;

  PurgeWatch(Store store, Path note, Runnable dropCaches) {
    this.store = store;
    this.note = note;
    this.dropCaches = dropCaches;
    try {
      this.handled = Files.exists(note) ? Files.readString(note, ISO_8859_1) : "0";
    } catch (IOException e) {
      throw VfsException.io("cannot read " + note, e);
    }
  }

  void check() {
    String purges = Long.toString(PURGES.get(store.committed()));
    if (!purges.equals(handled)) {
      dropCaches.run();
      try {
        HostFiles.replace(note, purges.getBytes(ISO_8859_1));
      } catch (IOException e) {
        throw VfsException.io("cannot write " + note, e);
      }
      handled = purges;
    }
  }
}
