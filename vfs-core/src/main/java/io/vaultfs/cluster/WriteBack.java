package io.vaultfs.cluster;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.Edit;
import io.vaultfs.tree.FileWriter;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.WriteHandle;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Keeps what is written to the open files of a shared vault on this host for a while, since a
 * commit and an upload for each write would be far too slow. A close or an fsync commits it.
 */
final class WriteBack implements FileWriter, Participant {

  private static final long MAX_BYTES = 32L << 20;

  private final LiveTree live;
  private final ContentStore contents;
  private final Cluster cluster;

  /** Has each file that is open for writing, or whose close has not been committed yet. */
  private final Map<Ino, Use> files = new ConcurrentHashMap<>();

  /** Guarded by this. */
  private final BitSet slots = new BitSet();

  /** While set, each write tries to commit first, so that the writer learns of the trouble. */
  private volatile boolean failing;

  WriteBack(LiveTree live, ContentStore contents, Cluster cluster) {
    this.live = live;
    this.contents = contents;
    this.cluster = cluster;
  }

  private record Use(BufferedFile buffered, int writers) {}

  @Override
  public WriteHandle open(Ino ino) {
    return new Handle(ino, opened(ino));
  }

  @Override
  public boolean defersOpening() {
    return true;
  }

  @Override
  public Stream<Content> contentsInUse() {
    return alive().flatMap(buffered -> buffered.baseInUse().stream());
  }

  private Stream<BufferedFile> alive() {
    return files.values().stream().map(Use::buffered).filter(BufferedFile::isAlive);
  }

  private Optional<BufferedFile> alive(Ino ino) {
    return Optional.ofNullable(files.get(ino)).map(Use::buffered).filter(BufferedFile::isAlive);
  }

  private synchronized BufferedFile opened(Ino ino) {
    Use use = files.get(ino);
    if (use == null || !use.buffered.isAlive()) {
      int slot = use == null ? slots.nextClearBit(0) : use.buffered.slot();
      slots.set(slot);
      use = new Use(new BufferedFile(live, contents, cluster, ino, slot), 0);
    }
    files.put(ino, new Use(use.buffered, use.writers + 1));
    return use.buffered;
  }

  /** Commits the file and then runs {@code rest}: now, or as soon as that can be done. */
  private void closed(Ino ino, BufferedFile buffered, Runnable rest) {
    cluster.runOrDefer(
        () -> {
          try {
            if (buffered.isAlive()) {
              buffered.send(true);
              rest.run();
            }
          } catch (VfsException e) {
            if (!e.mayPass()) {
              drop(ino, buffered);
            }
            throw e;
          }
          drop(ino, buffered);
        });
  }

  private synchronized void drop(Ino ino, BufferedFile buffered) {
    Use use = files.get(ino);
    if (use == null || !use.buffered.equals(buffered)) {
      return;
    }
    if (use.writers > 1) {
      files.put(ino, new Use(buffered, use.writers - 1));
    } else {
      files.remove(ino);
      slots.clear(buffered.slot());
    }
  }

  /** Call before each edit. */
  private void admit(BufferedFile buffered) {
    cluster.store().checkWritable();
    buffered.checkAlive();
    if (failing
        || buffered.bytes() > MAX_BYTES / 2
        || (files.size() > 1 && bufferedBytes() > MAX_BYTES)) {
      commitBuffered();
    }
  }

  @Override
  public void flush(Ino ino) {
    alive(ino).ifPresent(buffered -> buffered.send(true));
  }

  @Override
  public void flush(Link link) {
    Optional.ofNullable(live.present().lookup(link)).ifPresent(this::flush);
  }

  @Override
  public Inode shown(Ino ino, Inode inode) {
    return alive(ino).map(buffered -> buffered.shownIn(inode)).orElse(inode);
  }

  /** Content that this host has not sent may be another host's save, and no version yet. */
  @Override
  public void emptying(TreeEditor tree, Ino ino) {
    Content content = tree.file(ino).content();
    if (alive(ino).filter(buffered -> buffered.hasSent(content)).isEmpty()) {
      tree.beginWriting(ino);
    }
  }

  @Override
  public long bufferedBytes() {
    return alive().mapToLong(BufferedFile::bytes).sum();
  }

  /** A file that can never be sent fails it once, and keeps no other from being sent. */
  @Override
  public void commitBuffered() {
    VfsException lost = null;
    for (BufferedFile buffered : alive().toList()) {
      try {
        buffered.send(false);
      } catch (VfsException e) {
        if (e.mayPass()) {
          failing = true;
          throw e;
        }
        lost = e;
      }
    }
    failing = false;
    if (lost != null) {
      throw lost;
    }
  }

  private final class Handle extends WriteHandle {
    private final BufferedFile buffered;

    Handle(Ino ino, BufferedFile buffered) {
      super(WriteBack.this.live, ino);
      this.buffered = buffered;
    }

    @Override
    protected void apply(Edit edit, long editBytes, boolean maySave) {
      admit(buffered);
      if (buffered.apply(edit, this, editBytes, maySave)) {
        edited = true;
      }
    }

    @Override
    protected void flush() {
      buffered.send(true);
    }

    @Override
    protected void abandon() {
      stopWriting();
      drop(ino, buffered);
    }

    @Override
    protected void close() {
      stopWriting();
      closed(ino, buffered, this::saveIfChanged);
    }

    private void saveIfChanged() {
      Inode inode = live.present().find(ino);
      if (inode != null && (edited || inode.historyRef().unsaved())) {
        prepareSave(0);
        live.updateQuietly(this::save);
      }
    }
  }
}
