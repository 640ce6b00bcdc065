package io.vaultfs.fuse.paths;

/**
 * The functions of libfuse 2 that take the place of {@code fuse_main}, so that the shared request
 * loop can serve the mount. Pointers are longs.
 */
public interface LibFuse2 {
  /** Mounts and makes the instance. Looking up {@code fuse_new} would find its oldest version. */
  long fuse_setup(
      int count,
      long words,
      long operations,
      long operationsBytes,
      long point,
      long threaded,
      long user);

  long fuse_session_next_chan(long session, long after);

  void fuse_destroy(long fuse);

  long fuse_get_session(long fuse);

  int fuse_chan_fd(long channel);

  long fuse_chan_bufsize(long channel);

  int fuse_session_receive_buf(long session, long buffer, long channelPointer);

  void fuse_session_process_buf(long session, long buffer, long channel);

  int fuse_lowlevel_notify_inval_inode(long channel, long nodeId, long offset, long length);
}
