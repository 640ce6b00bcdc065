package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.paths.Requests.AllocateRequest;
import io.vaultfs.fuse.paths.Requests.CreateRequest;
import io.vaultfs.fuse.paths.Requests.FileStatRequest;
import io.vaultfs.fuse.paths.Requests.PathRequest;
import io.vaultfs.fuse.paths.Requests.ReleaseRequest;
import io.vaultfs.fuse.paths.Requests.TransferRequest;
import io.vaultfs.fuse.paths.Requests.TruncateRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The callbacks about open files, which get no path. */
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
    operations.on(SLOTS.create, "create", 3, in -> create(new CreateRequest(in)));
    operations.on(SLOTS.open, "open", 2, in -> open(new PathRequest(in)));
    operations.answer(SLOTS.read, "read", 5, in -> read(new TransferRequest(in)));
    operations.answer(SLOTS.write, "write", 5, in -> write(new TransferRequest(in)));
    operations.on(SLOTS.release, "release", 2, in -> release(new ReleaseRequest(in)));
    operations.on(SLOTS.fsync, "fsync", 3, in -> vfs.sync());
    operations.on(SLOTS.fsyncdir, "fsyncdir", 3, in -> vfs.sync());
    operations.on(SLOTS.fgetattr, "fgetattr", 3, in -> attributes(new FileStatRequest(in)));
    operations.on(SLOTS.ftruncate, "ftruncate", 3, in -> truncate(new TruncateRequest(in)));
    operations.on(SLOTS.fallocate, "fallocate", 5, in -> allocate(new AllocateRequest(in)));
  }

  List<Long> cachingNodes(Ino ino) {
    return pages.values().stream()
        .filter(each -> each.ino.equals(ino))
        .map(CachedPages::nodeId)
        .toList();
  }

  private void create(CreateRequest r) {
    NewFile file = NewFile.file(Request.current().access(r.mode()));
    openInto(r.infoAddress(), vfs.create(paths.link(r.path()), file).ino());
  }

  private void open(PathRequest r) {
    openInto(r.resultAddress(), paths.ino(r.path()));
  }

  private void openInto(long fileInfo, Ino ino) {
    Operations.setHandle(fileInfo, handles.open(ino, Operations.openFlags(fileInfo)));
  }

  private long movingData(long handle) {
    pages.computeIfAbsent(
        handle, key -> new CachedPages(handles.get(key).ino(), Request.current().nodeId()));
    return handle;
  }

  private int read(TransferRequest r) {
    return handles.read(movingData(r.handle()), r.offset(), r.data());
  }

  private int write(TransferRequest r) {
    int size = r.data().remaining();
    handles.write(movingData(r.handle()), r.flags(), r.offset(), r.data());
    return size;
  }

  private void release(ReleaseRequest r) {
    pages.remove(r.handle());
    handles.release(r.handle());
  }

  private void attributes(FileStatRequest r) {
    Stat.write(r.resultAddress(), handles.telling(vfs.attributes(handles.get(r.handle()).ino())));
  }

  private void truncate(TruncateRequest r) {
    Ino ino = handles.get(r.handle()).ino();
    vfs.change(ino, AttributeChange.ofSize(r.size()));
    handles.reached(ino, r.size());
  }

  private void allocate(AllocateRequest r) {
    handles.allocate(r.handle(), r.mode(), r.offset(), r.length());
  }

  private record CachedPages(Ino ino, long nodeId) {}
}
