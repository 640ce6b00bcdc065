package io.vaultfs.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Processes;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Unmounts through FUSE's own helper, which lets users undo the mounts that they made. */
public final class Fusermount {
  private Fusermount() {}

  public static Optional<Path> find() {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/bin:/bin";
    for (String name : List.of("fusermount3", "fusermount")) {
      for (String folder : path.split(":", -1)) {
        if (folder.startsWith("/") && Files.isExecutable(Path.of(folder, name))) {
          return Optional.of(Path.of(folder, name));
        }
      }
    }
    return Optional.empty();
  }

  /** With {@code lazy}, detaches the mount even if programs are using it. */
  public static void unmount(Path point, boolean lazy) {
    Path helper =
        find()
            .orElseThrow(
                () -> new VfsException(Reason.NOT_FOUND, "fusermount3 is missing; install fuse3"));
    ProcessBuilder builder =
        new ProcessBuilder(helper.toString(), lazy ? "-uz" : "-u", "--", point.toString());
    builder.environment().put("LC_ALL", "C");
    try {
      Process process = Processes.start(builder.redirectErrorStream(true));
      String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      Threads.uninterrupted(process::waitFor);
      if (process.exitValue() != 0) {
        throw said.endsWith("busy")
            ? busy(point)
            : new VfsException(Reason.NOT_PERMITTED, "cannot unmount " + point + ": " + said);
      }
    } catch (IOException e) {
      throw VfsException.io("cannot run " + helper, e);
    }
  }

  public static VfsException busy(Path point) {
    return new VfsException(
        Reason.BUSY,
        point
            + " is busy; leave it and close its files ('fuser -vm' names who uses it), then retry");
  }
}
