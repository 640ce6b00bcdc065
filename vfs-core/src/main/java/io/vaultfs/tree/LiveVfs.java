package io.vaultfs.tree;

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
import io.vaultfs.store.RecordSpace;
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
  private final CoreServices core;
  private final FileWriter writer;
  private final RecordSpace recordSpace;

  public LiveVfs(LiveTree live) {
    this.live = live;
    this.core = live.core();
    this.writer = live.writer();
    this.recordSpace = core.coordination().recordSpace(core.space());
  }

  @Override
  <T> T read(Function<Tree, T> query) {
    return live.read(query);
  }

  @Override
  Attributes attributesOf(Ino ino, Inode inode) {
    return writer.shown(ino, inode).attributes(ino);
  }

  /** Runs a change that may use the disk's reserve, as far as {@link FreeSpace} lets it. */
  private <T> T writeRecords(Function<TreeEditor, T> change) {
    recordSpace.settleIfTight();
    return live.serve(
        tree -> {
          T result = change.apply(tree);
          recordSpace.requireForRecords(tree.transaction().weight());
          return result;
        });
  }

  private void updateRecords(Consumer<TreeEditor> change) {
    writeRecords(LiveTree.withoutResult(change));
  }

  /** Each open begins with one, and so finds what another host has closed before. */
  @Override
  public Optional<Attributes> lookup(Link link) {
    core.store().catchUp();
    return super.lookup(link);
  }

  @Override
  public Attributes change(Ino ino, AttributeChange change) {
    writer.flush(ino);
    return writeRecords(
        tree -> {
          Inode inode = tree.inode(ino);
          if (change.size() != null) {
            boolean differs = change.size() != inode.content().size();
            inode = resized(tree, ino, change.size());
            if (differs && (change.size() > 0 || !live.open().hasWriter(ino))) {
              tree.emit(new TreeChange.Written(ino));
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
    if (size == 0) {
      writer.emptying(tree, ino);
    }
    Inode file = tree.file(ino);
    return size == file.content().size()
        ? file.withTimes(file.times().modifiedAt(tree.now()))
        : file.written(
            core.contents().resize(tree.transaction(), file.content(), size), tree.now());
  }

  @Override
  public Attributes create(Link link, NewFile file) {
    core.space().require(RECORD_BYTES);
    return live.serve(
        tree -> {
          Ino ino = live.namespace().create(tree, link, file);

          return tree.inode(ino).attributes(ino);
        });
  }

  @Override
  public Attributes link(Ino ino, Link link) {
    writer.flush(ino);
    core.space().require(RECORD_BYTES);
    return live.serve(
        tree -> {
          live.namespace().link(tree, ino, link);

          return attributesOf(ino, tree.inode(ino));
        });
  }

  @Override
  public void unlink(Link link) {
    writer.flush(link);
    updateRecords(tree -> live.namespace().remove(tree, link, false, true));
  }

  @Override
  public void removeDirectory(Link link) {
    updateRecords(tree -> live.namespace().remove(tree, link, true, true));
  }

  @Override
  public void rename(Link from, Link to, RenameMode mode) {
    writer.flush(from);
    writer.flush(to);
    updateRecords(tree -> live.namespace().rename(tree, from, to, mode));
  }

  @Override
  public OpenFile open(Ino ino, OpenMode mode) {
    if (mode == OpenMode.READ || (mode == OpenMode.WRITE && writer.defersOpening())) {
      if (mode == OpenMode.WRITE) {
        core.store().checkWritable();
      }
      return live.read(tree -> handle(tree, ino, mode == OpenMode.WRITE));
    }
    writer.flush(ino);
    return writeRecords(
        tree -> {
          tree.file(ino);
          if (!live.open().hasWriter(ino)) {
            tree.beginWriting(ino);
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
    return live.serve(
        tree -> {
          Ino ino = tree.add(Inode.of(NewFile.file(new Access(0, 0, 0)), tree.now()));
          LiveFile file = writingHandle(tree, ino);
          live.open().retire(tree, ino, tree.inode(ino), false);
          return file;
        });
  }

  @Override
  public void setXattr(Ino ino, String name, byte[] value, XattrMode mode) {
    core.space().require(RECORD_BYTES + value.length);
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
    core.store().sync();
  }

  @Override
  public Capacity capacity() {
    return core.space().shownCapacity(core.store().read(Tree.INODE_COUNT::get));
  }

  @Override
  public Caching caching(Ino ino) {
    return core.coordination().caching();
  }

  @Override
  public Optional<FileLocks> locks() {
    return core.coordination().fileLocks(live);
  }

  @Override
  public void keepUntilForgotten(boolean on) {
    live.open().keepUntilForgotten(on).forEach(this::forget);
  }

  @Override
  public void forget(Ino ino) {
    if (live.open().forgotten(ino)) {
      live.reclaim(ino);
    }
  }
}
