package io.vaultfs.fuse;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.ffi.LibC;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class RequestLoopTest {
  private static final long UNIQUE = 77;

  /** Has one request, fails on it, and takes replies into a file. */
  private static final class Failing implements Session {
    private final int replies = LibC.C.memfd_create("replies", 0);
    private final AtomicBoolean sent = new AtomicBoolean();

    @Override
    public int descriptor() {
      return replies;
    }

    @Override
    public Handles handles() {
      throw new UnsupportedOperationException();
    }

    @Override
    public int receive(Request request) {
      if (sent.getAndSet(true)) {
        return 0;
      }
      long header = Memory.allocate(64);
      Memory.IO.putInt(header + Request.HEADER_OPCODE, Request.GETATTR);
      Memory.IO.putLong(header + Request.HEADER_UNIQUE, UNIQUE);
      Memory.IO.putLong(request.buffer() + Request.BUF_MEM, header);
      return 64;
    }

    @Override
    public void process(Request request) {
      throw new OutOfMemoryError("before any handler ran");
    }

    @Override
    public void inodeChanged(Ino ino) {}

    @Override
    public void entryChanged(Link link) {}

    @Override
    public void close() {
      LibC.C.close(replies);
    }
  }

  @Test
  void requestIsAnsweredWhateverGoesWrong() throws IOException, InterruptedException {
    try (Failing session = new Failing()) {
      CountDownLatch ended = new CountDownLatch(1);
      new RequestLoop(session, ended::countDown).start();
      ended.await();

      ByteBuffer reply = ByteBuffer.allocate(16).order(ByteOrder.nativeOrder());
      reply.putInt(16).putInt(-Errno.EIO).putLong(UNIQUE);
      assertThat(Files.readAllBytes(Path.of("/proc/self/fd/" + session.descriptor())))
          .isEqualTo(reply.array());
    }
  }
}
