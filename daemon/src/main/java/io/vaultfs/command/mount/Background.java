package io.vaultfs.command.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.ffi.StandardStreams;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.VaultFolder;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Starts the daemon as a process of its own, since a JVM cannot fork. */
final class Background {
  private static final String MARK = "VAULTFS_BACKGROUND";
  private static final String READY = "\u0006";

  private Background() {}

  /** Whether this process was started by {@link #start}. */
  static boolean isThisProcess() {
    return System.getenv(MARK) != null;
  }

  /** Runs the same command line in a new session, and waits until it is ready or has ended. */
  static int start(List<String> words, Terminal terminal) {
    String launcher = System.getProperty("vaultfs.launcher");
    if (launcher == null) {
      throw new UsageException("without the vaultfs launcher, mount needs --foreground");
    }
    List<String> command = new ArrayList<>(List.of("setsid", launcher));
    command.addAll(words);
    ProcessBuilder builder = new ProcessBuilder(command).directory(new File("/"));
    builder.environment().put(MARK, "1");
    // It runs in the root, so as to keep no folder busy, but resolves paths as this process would.
    builder.environment().put(HostPaths.CURRENT_FOLDER_VARIABLE, HostPaths.resolve("."));
    try {
      Process daemon =
          builder.redirectInput(new File("/dev/null")).redirectErrorStream(true).start();
      String said = new String(daemon.getInputStream().readAllBytes(), UTF_8);
      if (said.endsWith(READY)) {
        return 0;
      }
      Threads.uninterrupted(daemon::waitFor);
      if (daemon.exitValue() != 0 && said.isEmpty()) {
        throw new VfsException(
            Reason.IO_ERROR, "the daemon ended with status " + daemon.exitValue());
      }
      terminal.console().err(said.getBytes(UTF_8));
      return Math.min(daemon.exitValue(), said.startsWith("vaultfs:") ? 2 : 1);
    } catch (IOException e) {
      throw VfsException.io("cannot start the daemon", e);
    }
  }

  /** Tells the starting process that all is well. What the JVM prints later goes beside the log. */
  static void detach(VaultFolder folder) {
    System.out.print(READY);
    System.out.flush();
    StandardStreams.appendTo(folder.log().resolveSibling("stderr.log"));
  }

  static void dropHook(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // A signal ended the mount, and the hook is about to end the process.
    }
  }
}
