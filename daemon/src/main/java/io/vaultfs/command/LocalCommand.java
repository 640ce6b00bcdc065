package io.vaultfs.command;

import io.vaultfs.control.Invocation;
import io.vaultfs.daemon.Daemon;

/** A command that needs no open vault, and so never runs in a daemon. */
public abstract class LocalCommand extends Action {
  @Override
  public final int serve(Daemon daemon, Invocation invocation, Terminal terminal) {
    throw new UsageException("this command does not run in a daemon");
  }
}
