package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.store.FreeSpace;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The present of a branch as a file system. Each change is one transaction. */
public final class LiveVfs extends TreeVfs {
  /** About what the records of one change take on disk. */
  public static final int RECORD_BYTES = 1024;

  private final LiveTree live;

  public LiveVfs(LiveTree live) {
    this.live = live;
  }

  @Override
  <T> T read(Function<Tree, T> query) {
    return live.read(query);
  }

  @Override
  Attributes attributesOf(Ino ino, Inode inode) {
    return live.shown(ino, inode).attributes(ino);
  }

  /** Runs a change that may use the disk's reserve, as far as {@link FreeSpace} lets it. */
  private <T> T writeRecords(Function<TreeEditor, T> change) {
    if (live.cluster().isPresent()) {
      return live.write(change);
    }
    live.space().settleIfTight();
    return live.write(
        tree -> {
          T result = change.apply(tree);
          live.space().requireForRecords(tree.transaction().weight());
          return result;
        });
  }

  private void updateRecords(Consumer<TreeEditor> change) {
    writeRecords(
        tree -> {
          change.accept(tree);
          return true;
        });
  }

  /** Each open begins with one, and so finds what another host has closed before. */
  @Override
  public Optional<Attributes> lookup(Link link) {
    live.store().catchUp();
    return super.lookup(link);
  }

  @Override
  public Attributes change(Ino ino, AttributeChange change) {
    live.flush(ino);
    return writeRecords(
        tree -> {
          Inode inode = tree.inode(ino);
          if (change.size() != null) {
            boolean differs = change.size() != inode.content().size();
            inode = resized(tree, ino, change.size());
            if (differs && (change.size() > 0 || !live.open().hasWriter(ino))) {
              tree.reporter().saved(tree, ino);
            }
          }
          Access access = inode.access();
          Times times = inode.times();
          inode =
              inode
                  .withAccess(
                      new Access(
                          Objects.requireNonNullElse(change.mode(), access.mode()),
                          Objects.requireNonNullElse(change.uid(), access.uid()),
                          Objects.requireNonNullElse(change.gid(), access.gid())))
                  .withTimes(
                      new Times(
                          Objects.requireNonNullElse(change.accessed(), times.accessed()),
                          Objects.requireNonNullElse(change.modified(), times.modified()),
                          tree.now()));
          tree.put(ino, inode);
          return inode.attributes(ino);
        });
  }

  private Inode resized(TreeEditor tree, Ino ino, long size) {
    ContentFile.checkRange(size, 0);
    WriteBack writeBack = live.writeBack();
    if (writeBack != null && size == 0 && !writeBack.hasSent(ino, tree.file(ino).content())) {
      // It may be a save of another host's that is not a version yet.
      live.chronicle().opening(tree, ino);
    }
    Inode file = tree.file(ino);
    return size == file.content().size()
        ? file.withTimes(file.times().modifiedAt(tree.now()))
        : file.written(
            live.contents().resize(tree.transaction(), file.content(), size), tree.now());
  }

  @Override
  public Attributes create(Link link, NewFile file) {
    live.space().require(RECORD_BYTES);
    return live.write(
        tree -> {
          Ino ino = live.namespace().create(tree, link, file);
          live.inheritance().filled(tree, link, ino);
          return tree.inode(ino).attributes(ino);
        });
  }

  @Override
  public Attributes link(Ino ino, Link link) {
    live.flush(ino);
    live.space().require(RECORD_BYTES);
    return live.write(
        tree -> {
          live.namespace().link(tree, ino, link);
          live.inheritance().filled(tree, link, ino);
          return attributesOf(ino, tree.inode(ino));
        });
  }

  @Override
  public void unlink(Link link) {
    live.flush(link);
    updateRecords(
        tree -> {
          Inheritance.Estate estate = Inheritance.estateAt(tree, link);
          live.namespace().remove(tree, link, false, true);
          live.inheritance().vacated(tree, link, estate);
        });
  }

  @Override
  public void removeDirectory(Link link) {
    updateRecords(tree -> live.namespace().remove(tree, link, true, true));
  }

  @Override
  public void rename(Link from, Link to, RenameMode mode) {
    live.flush(from);
    live.flush(to);
    updateRecords(
        tree -> {
          Inheritance.Estate moving = Inheritance.estateAt(tree, from);
          Inheritance.Estate replaced = Inheritance.estateAt(tree, to);
          live.namespace().rename(tree, from, to, mode);
          Ino moved = requireNonNull(tree.lookup(to));
          Inheritance.handOn(tree, replaced, moved);
          live.inheritance().filled(tree, to, moved);
          Ino swapped = tree.lookup(from);
          if (swapped == null) {
            live.inheritance().vacated(tree, from, moving);
          } else {
            Inheritance.handOn(tree, moving, swapped);
          }
        });
  }

  @Override
  public OpenFile open(Ino ino, OpenMode mode) {
    if (mode == OpenMode.READ || (mode == OpenMode.WRITE && live.cluster().isPresent())) {
      // On a shared vault, the first commit of what is written does what an opening has to.
      if (mode == OpenMode.WRITE) {
        live.store().checkWritable();
      }
      return live.read(tree -> handle(tree, ino, mode == OpenMode.WRITE));
    }
    live.flush(ino);
    return writeRecords(
        tree -> {
          tree.file(ino);
          if (!live.open().hasWriter(ino)) {
            live.chronicle().opening(tree, ino);
          }
          if (mode == OpenMode.TRUNCATE) {
            tree.put(ino, resized(tree, ino, 0));
          }
          return writingHandle(tree, ino);
        });
  }

  private LiveFile handle(Tree tree, Ino ino, boolean writable) {
    if (tree.file(ino).links() == 0 && !live.open().isInUse(ino)) {
      throw new VfsException(Reason.STALE, ino + " has been deleted");
    }
    return new LiveFile(live, ino, writable);
  }

  private LiveFile writingHandle(TreeEditor tree, Ino ino) {
    LiveFile file = handle(tree, ino, true);
    tree.transaction().unlessApplied(file::abandon);
    return file;
  }

  /** A new file with no name, which goes when it is closed or after a crash. */
  public OpenFile openNameless() {
    return live.write(
        tree -> {
          Ino ino = tree.add(Inode.of(NewFile.file(new Access(0, 0, 0)), tree.now()));
          LiveFile file = writingHandle(tree, ino);
          live.open().retire(tree, ino, tree.inode(ino), false);
          return file;
        });
  }

  @Override
  public void setXattr(Ino ino, String name, byte[] value, XattrMode mode) {
    live.space().require(RECORD_BYTES + value.length);
    changeXattrs(ino, xattrs -> xattrs.with(name, value, mode));
  }

  @Override
  public void removeXattr(Ino ino, String name) {
    changeXattrs(ino, xattrs -> xattrs.without(name));
  }

  private void changeXattrs(Ino ino, UnaryOperator<Xattrs> change) {
    updateRecords(
        tree -> {
          Inode inode = tree.inode(ino);
          Xattrs xattrs = change.apply(inode.xattrs());

          tree.put(ino, inode.withXattrs(xattrs).changedAt(tree.now()));
        });
  }

  @Override
  public void sync() {
    live.store().sync();
  }

  @Override
  public Capacity capacity() {
    return live.space().shownCapacity(live.store().read(TreeTables.INODE_COUNT::get));
  }

  @Override
  public Caching caching(Ino ino) {
    return live.cluster().isPresent() ? Caching.SHARED : Caching.UNTIL_TOLD;
  }

  @Override
  public Optional<FileLocks> locks() {
    return live.cluster().map(cluster -> new SharedLocks(live, cluster));
  }

  @Override
  public void keepUntilForgotten(boolean on) {
    live.open().keepUntilForgotten(on).forEach(this::forget);
  }

  @Override
  public void forget(Ino ino) {
    if (live.open().forgotten(ino)) {
      live.update(tree -> live.open().reclaim(tree, ino));
    }
  }
}
