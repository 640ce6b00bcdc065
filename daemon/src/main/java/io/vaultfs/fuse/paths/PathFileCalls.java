package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import com.kenai.jffi.Closure;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The callbacks about open files, which get no path. Argument positions follow fuse.h. */
final class PathFileCalls {
  private final Vfs vfs;
  private final PathResolver paths;
  private final Handles handles;

  /** For each handle that has moved data, the kernel inode whose pages hold it. */
  private final Map<Long, CachedPages> pages = new ConcurrentHashMap<>();

  PathFileCalls(Vfs vfs, PathResolver paths, Handles handles) {
    this.vfs = vfs;
    this.paths = paths;
    this.handles = handles;
  }

  void register(Operations operations) {
    operations.on(SLOTS.create, "create", 3, this::create);
    operations.on(SLOTS.open, "open", 2, in -> open(paths.ino(in.getLong(0)), in.getLong(1)));
    operations.answer(SLOTS.read, "read", 5, this::read);
    operations.answer(SLOTS.write, "write", 5, this::write);
    operations.on(SLOTS.release, "release", 2, this::release);
    operations.on(SLOTS.fsync, "fsync", 3, in -> vfs.sync());
    operations.on(SLOTS.fsyncdir, "fsyncdir", 3, in -> vfs.sync());
    operations.on(SLOTS.fgetattr, "fgetattr", 3, this::attributes);
    operations.on(SLOTS.ftruncate, "ftruncate", 3, this::truncate);
    operations.on(SLOTS.fallocate, "fallocate", 5, this::allocate);
  }

  List<Long> cachingNodes(Ino ino) {
    return pages.values().stream()
        .filter(each -> each.ino.equals(ino))
        .map(CachedPages::nodeId)
        .toList();
  }

  private void create(Closure.Buffer in) {
    NewFile file = NewFile.file(Request.current().access(in.getInt(1)));
    open(vfs.create(paths.link(in.getLong(0)), file).ino(), in.getLong(2));
  }

  private void open(Ino ino, long fileInfo) {
    Operations.setHandle(fileInfo, handles.open(ino, Operations.openFlags(fileInfo)));
  }

  private long movingData(long fileInfo) {
    long handle = Operations.handle(fileInfo);
    pages.computeIfAbsent(
        handle, key -> new CachedPages(handles.get(key).ino(), Request.current().nodeId()));
    return handle;
  }

  private int read(Closure.Buffer in) {
    ByteBuffer into = Memory.view(in.getLong(1), in.getLong(2));
    return handles.read(movingData(in.getLong(4)), in.getLong(3), into);
  }

  private int write(Closure.Buffer in) {
    long fileInfo = in.getLong(4);
    ByteBuffer data = Memory.view(in.getLong(1), in.getLong(2));
    handles.write(movingData(fileInfo), Operations.openFlags(fileInfo), in.getLong(3), data);
    return in.getInt(2);
  }

  private void release(Closure.Buffer in) {
    long handle = Operations.handle(in.getLong(1));
    pages.remove(handle);
    handles.release(handle);
  }

  private Ino inoOf(long fileInfo) {
    return handles.get(Operations.handle(fileInfo)).ino();
  }

  private void attributes(Closure.Buffer in) {
    Stat.write(in.getLong(1), handles.telling(vfs.attributes(inoOf(in.getLong(2)))));
  }

  private void truncate(Closure.Buffer in) {
    Ino ino = inoOf(in.getLong(2));
    vfs.change(ino, AttributeChange.ofSize(in.getLong(1)));
    handles.reached(ino, in.getLong(1));
  }

  private void allocate(Closure.Buffer in) {
    handles.allocate(Operations.handle(in.getLong(4)), in.getInt(1), in.getLong(2), in.getLong(3));
  }

  private record CachedPages(Ino ino, long nodeId) {}
}
