package io.vaultfs.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens on the vault's socket, for its owner and root only, and gives each client a thread. */
public final class ControlServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);
  private static final int MAX_CLIENTS = 128;

  private final Path socket;
  private final Handler handler;
  private final ServerSocketChannel server;
  private final UserPrincipal owner;
  private final Semaphore places = new Semaphore(MAX_CLIENTS);
  private final Map<Thread, SocketChannel> clients = new ConcurrentHashMap<>();

  /** Carries out a command and returns its exit status. */
  @FunctionalInterface
  public interface Handler {
    int run(Invocation invocation, Console console);
  }

  /** The caller must hold the vault's lock, as this replaces any socket that is there. */
  public ControlServer(Path socket, Handler handler) {
    this.socket = socket;
    this.handler = handler;
    try {
      Files.deleteIfExists(socket);
      server =
          SocketAddresses.use(socket, ServerSocketChannel.open(StandardProtocolFamily.UNIX)::bind);
      Files.setPosixFilePermissions(socket, HostFiles.PRIVATE_FILE.value());
      owner = Files.getOwner(HostFiles.adopt(socket));
    } catch (IOException e) {
      throw VfsException.io("cannot make the socket " + socket, e);
    }
  }

  public void start() {
    Threads.start("control", this::accept);
  }

  private void accept() {
    while (server.isOpen()) {
      places.acquireUninterruptibly();
      try {
        startServing(server.accept());
      } catch (IOException | RuntimeException | Error e) {
        // Memory, threads and descriptors come back, and without this thread no command works.
        places.release();
        if (server.isOpen()) {
          Threads.sleep(Duration.ofSeconds(1));
          LOG.warn("Cannot accept a client", e);
        }
      }
    }
  }

  private void startServing(SocketChannel channel) throws IOException {
    try {
      Thread thread = Threads.named("command").newThread(() -> serve(channel));
      clients.put(thread, channel);
      thread.start();
    } catch (RuntimeException | Error e) {
      clients.values().remove(channel);
      channel.close();
      throw e;
    }
  }

  private void serve(SocketChannel channel) {
    try (channel) {
      RemoteConsole console = new RemoteConsole(channel);
      Invocation invocation;
      try {
        invocation = console.readInvocation();
        checkPeer(channel);
      } catch (VfsException e) {
        console.err(("vaultfs: " + e.getMessage() + "\n").getBytes(UTF_8));
        console.exit(1);
        return;
      }
      console.exit(handler.run(invocation, console));
    } catch (IOException | VfsException e) {
      LOG.debug("A client left early", e);
    } finally {
      clients.remove(Thread.currentThread());
      places.release();
    }
  }

  /** The modes keep others out already. This holds even if someone has loosened them. */
  private void checkPeer(SocketChannel channel) throws IOException {
    UserPrincipal peer = channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user();
    if (!peer.equals(owner) && !peer.getName().equals("root")) {
      throw new VfsException(Reason.ACCESS_DENIED, "only the vault's owner may run commands on it");
    }
  }

  /** Takes no more clients. Those that are connected go on. */
  public void stopListening() {
    try {
      if (server.isOpen()) {
        Files.deleteIfExists(socket);
        server.close();
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove {}", socket, e);
    }
  }

  /** Hangs up on the client that a thread serves, which ends any wait for that client. */
  public void hangUp(Thread thread) {
    SocketChannel channel = clients.get(thread);
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      LOG.debug("Cannot hang up", e);
    }
  }

  /** Gives each client a second to take its answer. */
  @Override
  public void close() {
    stopListening();
    for (Thread thread : clients.keySet()) {
      Threads.uninterrupted(() -> thread.join(1000));
      hangUp(thread);
    }
  }
}
