package io.vaultfs.support;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Private and durable files on the disk that a vault lives on. */
public final class HostFiles {
  public static final FileAttribute<Set<PosixFilePermission>> PRIVATE_FILE =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
  public static final FileAttribute<Set<PosixFilePermission>> PRIVATE_FOLDER =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));

  private HostFiles() {}

  /** Makes a file that must not exist yet, for the owner of its folder alone. */
  public static Path createFile(Path file) throws IOException {
    return adopt(Files.createFile(file, PRIVATE_FILE));
  }

  /** Makes a folder if it is missing, for the owner of the one above alone. */
  public static Path createFolder(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? folder
        : adopt(Files.createDirectory(folder, PRIVATE_FOLDER));
  }

  /** Gives what root has made to the owner of its folder, who could not use the vault otherwise. */
  public static Path adopt(Path path) throws IOException {
    if (Files.getAttribute(path, "unix:uid", LinkOption.NOFOLLOW_LINKS).equals(0)) {
      Object owner = Files.getAttribute(path.resolveSibling("."), "unix:uid");
      if (!owner.equals(0)) {
        Files.setAttribute(path, "unix:uid", owner, LinkOption.NOFOLLOW_LINKS);
      }
    }
    return path;
  }

  /** Makes a file's content, or a folder's entries, durable. */
  public static void sync(Path path) throws IOException {
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Replaces a file so that a crash leaves the old content or the new, whole. */
  public static void replace(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(draft);
    Files.write(createFile(draft), content);
    moveDurably(draft, file);
  }

  /** Syncs a file, renames it over another, and syncs the folder. */
  public static void moveDurably(Path from, Path to) throws IOException {
    sync(from);
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    sync(requireNonNull(to.toAbsolutePath().getParent()));
  }

  /** The entries of a folder. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  /** The size of a file, or of all files below a folder. What vanishes meanwhile counts as 0. */
  public static long size(Path path) {
    try {
      if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        return Files.size(path);
      }
      return list(path).stream().mapToLong(HostFiles::size).sum();
    } catch (NoSuchFileException e) {
      return 0;
    } catch (IOException e) {
      throw VfsException.io("cannot measure " + path, e);
    }
  }

  /** Deletes a file or a folder with all below it, if it exists. Links are not followed. */
  public static void deleteTree(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        deleteTree(entry);
      }
    }
    Files.deleteIfExists(path);
  }

  /** For a file with nothing left to write, so that a failure loses nothing. */
  public static void closeQuietly(Closeable file) {
    try {
      file.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(HostFiles.class).warn("Cannot close a file", e);
    }
  }
}
