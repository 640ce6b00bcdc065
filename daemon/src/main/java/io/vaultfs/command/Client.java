package io.vaultfs.command;

import io.vaultfs.control.ControlClient;
import io.vaultfs.control.ControlServer;
import io.vaultfs.control.Invocation;
import io.vaultfs.control.Locations;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.Logging;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultFolder;
import io.vaultfs.vault.VaultOptions;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TimeZone;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** The process that the user started, and its ways of getting at a vault. */
public final class Client {
  /** A daemon that is starting or ending, or another command, has the vault for about this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Invocation typed;
  private final Terminal terminal;
  private final Function<Daemon, ControlServer.Handler> handler;

  public Client(
      Invocation typed, Terminal terminal, Function<Daemon, ControlServer.Handler> handler) {
    this.typed = typed;
    this.terminal = terminal;
    this.handler = handler;
  }

  public Terminal terminal() {
    return terminal;
  }

  /** The command line, with what its paths resolve to. */
  public Invocation invocation(Locations locations) {
    return new Invocation(
        typed.words(), locations, TimeZone.getDefault().getID(), typed.terminals());
  }

  /** Sends the command to the vault's daemon. Empty if there is none. */
  OptionalInt send(VaultFolder folder, Invocation invocation) {
    return ControlClient.run(folder.socket(), invocation, terminal.console());
  }

  /** Sends the command to the daemon or, if there is none, gives {@code here} the open vault. */
  public int reach(
      VaultFolder folder, Invocation invocation, VaultOptions options, ToIntFunction<Vault> here) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      OptionalInt status = send(folder, invocation);
      if (status.isPresent()) {
        return status.getAsInt();
      }
      Optional<Vault> vault = tryOpen(folder, options, System.nanoTime() - deadline < 0);
      if (vault.isPresent()) {
        if (!options.readOnly()) {
          Logging.into(vault.get());
        }
        return here.applyAsInt(vault.get());
      }
      Threads.sleep(Duration.ofMillis(50));
    }
  }

  private static Optional<Vault> tryOpen(
      VaultFolder folder, VaultOptions options, boolean mayWait) {
    try {
      return Optional.of(Vault.open(folder.path(), options));
    } catch (VfsException e) {
      if (e.reason() != Reason.BUSY || !mayWait) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Makes this process the vault's daemon. */
  public Daemon becomeDaemon(Vault vault) {
    return new Daemon(vault, handler);
  }
}
