package io.vaultfs.search.worker;

import io.vaultfs.support.Threads;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** The pipes to one child process. No call waits for the child, so a stuck one can hold nobody. */
final class Connection {
  private static final int BUFFER_BYTES = 64 << 10;

  private final Process process;
  private final DataOutputStream requests;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(Threads.named("search-send"));

  /** Guarded by this, as are the fields below. */
  private final Map<Integer, CompletableFuture<Optional<Message>>> awaited = new HashMap<>();

  private int lastSerial;
  private boolean ended;

  Connection(Process process) {
    this.process = process;
    this.requests = new DataOutputStream(process.getOutputStream());
    Threads.start("search-receive", this::receive);
  }

  Process process() {
    return process;
  }

  /** The reply is empty if the process ends without giving one. */
  synchronized CompletableFuture<Optional<Message>> send(
      Message.Type type, byte[] fields, byte[] body) {
    if (ended) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    Message request = new Message(++lastSerial, type, fields, body);
    CompletableFuture<Optional<Message>> reply = new CompletableFuture<>();
    awaited.put(request.serial(), reply);
    sender.execute(() -> write(request));
    return reply;
  }

  private void write(Message request) {
    try {
      request.write(requests);
    } catch (IOException processHasEnded) {
      // The receiver finds that too, and tells everyone who waits.
    }
  }

  private void receive() {
    try (DataInputStream replies =
        new DataInputStream(new BufferedInputStream(process.getInputStream(), BUFFER_BYTES))) {
      while (true) {
        deliver(Message.read(replies));
      }
    } catch (IOException processHasEnded) {
      // A process that is ending by itself gets a moment, since its status tells why.
      Threads.uninterrupted(() -> process.waitFor(1, TimeUnit.SECONDS));
    } finally {
      kill();
      end();
    }
  }

  private synchronized void deliver(Message reply) {
    CompletableFuture<Optional<Message>> waiting = awaited.remove(reply.serial());
    if (waiting != null) {
      waiting.complete(Optional.of(reply));
    }
  }

  private synchronized void end() {
    ended = true;
    sender.shutdown();
    awaited.values().forEach(waiting -> waiting.complete(Optional.empty()));
    awaited.clear();
  }

  /** Returns when the process has gone, or after five seconds if it hangs in the kernel. */
  void kill() {
    process.toHandle().destroyForcibly();
    Threads.uninterrupted(() -> process.waitFor(5, TimeUnit.SECONDS));
  }
}
