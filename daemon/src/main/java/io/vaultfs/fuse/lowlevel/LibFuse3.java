package io.vaultfs.fuse.lowlevel;

/** The functions of libfuse3 that the adapter calls. Pointers are longs. */
public interface LibFuse3 {
  long fuse_session_new(long arguments, long operations, long operationsBytes, long userData);

  int fuse_session_mount(long session, byte[] point);

  int fuse_session_fd(long session);

  int fuse_session_receive_buf(long session, long buffer);

  void fuse_session_process_buf(long session, long buffer);

  void fuse_session_destroy(long session);

  int fuse_reply_err(long request, int errno);

  int fuse_reply_entry(long request, long entry);

  int fuse_reply_create(long request, long entry, long fileInfo);

  int fuse_reply_attr(long request, long stat, double timeoutSeconds);

  int fuse_reply_readlink(long request, long target);

  int fuse_reply_open(long request, long fileInfo);

  int fuse_reply_write(long request, long count);

  int fuse_reply_buf(long request, long buffer, long size);

  int fuse_reply_statfs(long request, long statvfs);

  int fuse_reply_xattr(long request, long size);

  int fuse_reply_lseek(long request, long offset);

  int fuse_reply_lock(long request, long flock);

  int fuse_req_interrupted(long request);

  void fuse_reply_none(long request);

  long fuse_add_direntry_plus(
      long request, long buffer, long room, long name, long entry, long next);

  int fuse_lowlevel_notify_store(long session, long ino, long offset, long buffers, int flags);

  int fuse_lowlevel_notify_inval_inode(long session, long ino, long offset, long length);

  int fuse_lowlevel_notify_inval_entry(long session, long directory, byte[] name, long length);
}
