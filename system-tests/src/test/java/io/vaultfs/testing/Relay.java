package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.support.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** A way to the tests' database that can be cut. */
public final class Relay implements TestStores.Route {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicReference<String> fatalText = new AtomicReference<>();
  private final String database;
  private volatile boolean down;
  private volatile boolean downAfterLoss;

  Relay(String database) throws IOException {
    this.database = database;
    Threads.start("relay", this::accept);
  }

  @Override
  public String address() {
    return database.replace(":" + Servers.fact("PGPORT"), ":" + listener.getLocalPort());
  }

  /** The next request that holds the text gets through, and its answer does not. */
  public void loseAnswerTo(String text) {
    fatalText.set(text);
  }

  /** The same, and the database is then away until {@link #setDown} says otherwise. */
  public void goDownAfter(String text) {
    downAfterLoss = true;
    loseAnswerTo(text);
  }

  public boolean hasLostAnswer() {
    return fatalText.get() == null;
  }

  @Override
  public void setDown(boolean on) {
    down = on;
    if (on) {
      sockets.forEach(this::drop);
    }
  }

  private void accept() {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server =
            new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(Servers.fact("PGPORT")));
        sockets.addAll(List.of(client, server));
        AtomicBoolean doomed = new AtomicBoolean();
        Threads.start(
            "relay-up",
            () ->
                copy(
                    client,
                    server,
                    text -> {
                      String fatal = fatalText.get();
                      doomed.compareAndSet(
                          false,
                          fatal != null
                              && text.contains(fatal)
                              && fatalText.compareAndSet(fatal, null));
                      return true;
                    }));
        Threads.start(
            "relay-down",
            () ->
                copy(
                    server,
                    client,
                    text -> {
                      if (doomed.get() && downAfterLoss) {
                        downAfterLoss = false;
                        setDown(true);
                      }
                      return !doomed.get();
                    }));
      }
    } catch (IOException closed) {
      setDown(true);
    }
  }

  private void copy(Socket from, Socket to, Predicate<String> passes) {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[1 << 16];
      for (int count = 0; count >= 0 && !down; count = from.getInputStream().read(bytes)) {
        if (!passes.test(new String(bytes, 0, count, ISO_8859_1))) {
          return;
        }
        to.getOutputStream().write(bytes, 0, count);
      }
    } catch (IOException cut) {
      sockets.remove(from);
    }
  }

  private void drop(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    drop(listener);
  }
}
