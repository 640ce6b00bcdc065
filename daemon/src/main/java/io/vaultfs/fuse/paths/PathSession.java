package io.vaultfs.fuse.paths;

import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.FuseArguments;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Session;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A libfuse 2 session. */
final class PathSession implements Session {
  /**
   * Each name of a hard link is its own inode to the kernel, and no entry can be invalidated, so
   * the kernel may cache neither attributes nor names.
   */
  private static final List<String> OPTIONS =
      List.of(
          "use_ino",
          "big_writes",
          "attr_timeout=0",
          "entry_timeout=0",
          "negative_timeout=0",
          "max_background=1024");

  private final LibFuse2 library;
  private final Handles handles;
  private final PathFileCalls files;
  private final Arena arena = new Arena();
  private final long channel;
  private final long channelPointer;
  private final long bufferBytes;
  private final long fuse;
  private final long session;

  PathSession(LibFuse2 library, Vfs vfs, Path point, List<String> options) {
    this.library = library;
    this.handles = new Handles(vfs, true);
    Operations operations = new Operations(arena);
    PathResolver paths = new PathResolver(vfs);
    files = new PathFileCalls(vfs, paths, handles);
    files.register(operations);
    new PathTreeCalls(vfs, paths).register(operations);
    new PathInodeCalls(vfs, paths, handles).register(operations);
    List<String> words =
        new ArrayList<>(
            FuseArguments.words(Stream.concat(options.stream(), OPTIONS.stream()).toList()));
    words.addAll(List.of("-f", point.toString()));
    long results = arena.allocate(2L * Long.BYTES);
    try {
      fuse =
          FuseArguments.attempt(
              point,
              () ->
                  library.fuse_setup(
                      words.size(),
                      arena.strings(words),
                      operations.table(),
                      Operations.BYTES,
                      results,
                      results + Long.BYTES,
                      0));
    } catch (VfsException e) {
      arena.close();
      throw e;
    }
    session = library.fuse_get_session(fuse);
    channel = library.fuse_session_next_chan(session, 0);
    channelPointer = arena.allocate(Long.BYTES);
    bufferBytes = library.fuse_chan_bufsize(channel);
  }

  @Override
  public Handles handles() {
    return handles;
  }

  @Override
  public int descriptor() {
    return library.fuse_chan_fd(channel);
  }

  @Override
  public int receive(Request request) {
    long buffer = request.buffer();
    if (Memory.IO.getLong(buffer + Request.BUF_MEM) == 0) {
      Memory.IO.putLong(buffer + Request.BUF_MEM, Memory.allocate(bufferBytes));
    }
    Memory.IO.putLong(buffer + Request.BUF_SIZE, bufferBytes);
    Memory.IO.putLong(channelPointer, channel);
    return library.fuse_session_receive_buf(session, buffer, channelPointer);
  }

  @Override
  public void process(Request request) {
    library.fuse_session_process_buf(session, request.buffer(), channel);
  }

  /** Pages are dropped at each open, so only those of open files can be out of date. */
  @Override
  public void inodeChanged(Ino ino) {
    for (long nodeId : files.cachingNodes(ino)) {
      library.fuse_lowlevel_notify_inval_inode(channel, nodeId, 0, 0);
    }
  }

  @Override
  public void entryChanged(Link link) {
    // No entry is cached.
  }

  @Override
  public void close() {
    library.fuse_destroy(fuse);
    arena.close();
    handles.close();
  }
}
