package io.vaultfs.search.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.support.Threads;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * The child process. Words, vectors and queries each have a thread, so that a slow document or the
 * model holds up nothing else. It ends, with nothing to clean up, when its input does.
 */
public final class WorkerMain {
  /** The status with which it ends on finding the index damaged. */
  static final int DAMAGED = 3;

  static final int OUT_OF_MEMORY = 4;

  private static final int BUFFER_BYTES = 64 << 10;

  private final DataOutputStream replies =
      new DataOutputStream(
          new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), BUFFER_BYTES));
  private final WorkerService service;

  private WorkerMain(Path folder) {
    this.service = new WorkerService(folder);
  }

  /** The one argument is the folder of the index. */
  public static void main(String[] arguments) {
    System.setOut(System.err);
    try {
      new WorkerMain(Path.of(arguments[0])).serve();
    } catch (IOException daemonHasGone) {
      Runtime.getRuntime().halt(0);
    } catch (OutOfMemoryError e) {
      Runtime.getRuntime().halt(OUT_OF_MEMORY);
    }
  }

  private void serve() throws IOException {
    DataInputStream requests =
        new DataInputStream(
            new BufferedInputStream(new FileInputStream(FileDescriptor.in), BUFFER_BYTES));
    Executor changes = Executors.newSingleThreadExecutor(Threads.named("changes"));
    Executor queries = Executors.newSingleThreadExecutor(Threads.named("queries"));
    Executor vectors = Executors.newSingleThreadExecutor(Threads.named("vectors"));
    while (true) {
      Message request = Message.read(requests);
      Executor lane =
          switch (request.type()) {
            case SEARCH, SNIPPET, NEAREST -> queries;
            case LOAD_MODEL, EMBED, COMMIT_VECTORS -> vectors;
            default -> changes;
          };
      lane.execute(() -> reply(answer(request)));
    }
  }

  private Message answer(Message request) {
    try {
      return service.answer(request);
    } catch (IOException | RuntimeException | Error e) {
      if (e instanceof OutOfMemoryError) {
        Runtime.getRuntime().halt(OUT_OF_MEMORY);
      }
      byte[] cause = Objects.requireNonNullElse(e.getMessage(), e.toString()).getBytes(UTF_8);
      return new Message(request.serial(), Message.Type.FAILED, Message.NO_BYTES, cause);
    }
  }

  private synchronized void reply(Message reply) {
    try {
      reply.write(replies);
    } catch (IOException daemonHasGone) {
      Runtime.getRuntime().halt(0);
    }
  }
}
