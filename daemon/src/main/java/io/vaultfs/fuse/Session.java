package io.vaultfs.fuse;

import io.vaultfs.fs.ChangeListener;

/** A mounted libfuse session. As a listener it drops what the kernel has cached of a change. */
public interface Session extends ChangeListener, AutoCloseable {
  /** The descriptor of {@code /dev/fuse}. */
  int descriptor();

  Handles handles();

  /** Reads a request. Returns its length, 0 once unmounted, or a negated error number. */
  int receive(Request request);

  /** Runs the request's callbacks on this thread, and answers it. */
  void process(Request request);

  /** Closes the files that are still open and frees the session. No request may be running. */
  @Override
  void close();
}
