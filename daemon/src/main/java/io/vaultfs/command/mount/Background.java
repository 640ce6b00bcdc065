package io.vaultfs.command.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.ffi.StandardStreams;
import io.vaultfs.vault.VaultFolder;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's side of going to the background. A JVM cannot fork, so the launcher starts it in a
 * new session and waits to read an exit status from a pipe.
 */
public final class Background {
  private static final AtomicReference<@Nullable String> PIPE =
      new AtomicReference<>(System.getProperty("vaultfs.status-pipe"));

  private static final int STATUS_DESCRIPTOR = 3;

  private Background() {}

  static boolean isAwaited() {
    return PIPE.get() != null;
  }

  /** Lets the launcher end with a status, if it is still waiting for one. */
  public static void report(int status) {
    String pipe = PIPE.getAndSet(null);
    if (pipe != null) {
      try (OutputStream out = new FileOutputStream(pipe)) {
        out.write((status + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        // The launcher has been interrupted, so nobody is waiting.
      }
    }
  }

  /** Lets go of the user's terminal. What the JVM prints from now on goes beside the log. */
  static void detach(VaultFolder folder) {
    StandardStreams.appendTo(folder.log().resolveSibling("stderr.log"));
    report(0);
  }

  /** Call before mounting, while the process has no pipes of its own. */
  static void dropInheritedPipes() {
    if (isAwaited()) {
      StandardStreams.closeInheritedPipes(STATUS_DESCRIPTOR);
    }
  }
}
