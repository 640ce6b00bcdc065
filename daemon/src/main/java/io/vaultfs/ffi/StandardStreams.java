package io.vaultfs.ffi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Redirects the process's own descriptors, which native code writes to as well. */
public final class StandardStreams {
  private StandardStreams() {}

  /** Runs the action and returns, on one line, what was written to standard error meanwhile. */
  public static synchronized String captureErrors(Runnable action) {
    int capture = LibC.C.memfd_create("stderr", 1);
    int saved = LibC.C.dup(LibC.STDERR);
    LibC.C.dup2(capture, LibC.STDERR);
    try {
      action.run();
      String said = new String(Files.readAllBytes(Path.of("/proc/self/fd/" + capture)), UTF_8);
      return said.strip().replace("\n", "; ");
    } catch (IOException e) {
      throw VfsException.io("cannot read what a library printed", e);
    } finally {
      LibC.C.dup2(saved, LibC.STDERR);
      LibC.C.close(saved);
      LibC.C.close(capture);
    }
  }

  /** Lets go of pipes that the process inherited, whose readers would wait for it to end. */
  public static void closeInheritedPipes(int lastToKeep) {
    try {
      for (Path descriptor : HostFiles.list(Path.of("/proc/self/fd"))) {
        int fd = Integer.parseInt(descriptor.getFileName().toString());
        if (fd > lastToKeep && isPipe(descriptor)) {
          LibC.C.close(fd);
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot list this process's descriptors", e);
    }
  }

  /** The JVM opens and closes files of its own meanwhile. */
  private static boolean isPipe(Path descriptor) throws IOException {
    try {
      return Files.readSymbolicLink(descriptor).toString().startsWith("pipe:");
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Sends standard output and standard error to the end of a file. */
  public static synchronized void appendTo(Path file) {
    int fd = LibC.C.open(LibC.path(file), LibC.O_WRONLY | LibC.O_CREAT | LibC.O_APPEND, 0600);
    if (fd < 0) {
      fd = LibC.C.open(LibC.path(Path.of("/dev/null")), LibC.O_WRONLY, 0);
    }
    LibC.C.dup2(fd, 1);
    LibC.C.dup2(fd, LibC.STDERR);
    LibC.C.close(fd);
  }
}
