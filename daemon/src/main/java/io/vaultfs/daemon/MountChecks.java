package io.vaultfs.daemon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.Fusermount;
import io.vaultfs.host.MountEntry;
import io.vaultfs.host.User;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Refuses, before anything has been made or changed, a mount that could not work. */
public final class MountChecks {
  private static final Path DEVICE = Path.of("/dev/fuse");
  private static final Path FUSE_CONF = Path.of("/etc/fuse.conf");

  private MountChecks() {}

  /** Also clears what a killed daemon has left on the mount point. */
  public static void check(Path vault, MountRequest request, boolean create) {
    Path point = request.point();
    if (vault.startsWith(point)) {
      throw new VfsException(
          Reason.INVALID, "the vault " + vault + " is inside its mount point; keep the two apart");
    }
    if (point.startsWith(vault)) {
      throw new VfsException(
          Reason.INVALID, "the mount point " + point + " is inside the vault; keep the two apart");
    }
    checkFuse(request.options());
    checkNotMounted(vault, point);
    if (Files.exists(point) || !create) {
      checkEmptyFolder(point);
    }
  }

  /** Throws unless this user could mount with these options. */
  public static void checkFuse(List<String> options) {
    if (!Files.exists(DEVICE)) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "there is no FUSE: /dev/fuse is missing; run 'modprobe fuse', or give the container that device");
    }
    if (!Files.isWritable(DEVICE)) {
      throw new VfsException(
          Reason.ACCESS_DENIED, "you may not use FUSE; have root run 'chmod 666 /dev/fuse'");
    }
    if (User.isRoot()) {
      return;
    }
    if (Fusermount.find().isEmpty()) {
      throw new VfsException(
          Reason.NOT_SUPPORTED, "FUSE's fusermount3 is missing; install the package fuse3");
    }
    if (options.contains("allow_other") && !usersMayAllowOthers()) {
      throw new VfsException(
          Reason.NOT_PERMITTED, "--allow-other needs the line 'user_allow_other' in " + FUSE_CONF);
    }
  }

  /** If the file cannot be read, fusermount decides. */
  private static boolean usersMayAllowOthers() {
    try {
      return Files.readAllLines(FUSE_CONF, ISO_8859_1).stream()
          .anyMatch(line -> line.strip().startsWith("user_allow_other"));
    } catch (IOException e) {
      return true;
    }
  }

  private static void checkNotMounted(Path vault, Path point) {
    for (MountEntry entry : MountEntry.all()) {
      boolean related =
          entry.point().equals(point.toString()) || entry.source().equals(vault.toString());
      if (entry.isVault() && related && entry.isDead()) {
        Fusermount.unmount(Path.of(entry.point()), true);
      }
    }
    Optional<MountEntry> entry = MountEntry.at(point);
    if (entry.isPresent()) {
      throw new VfsException(
          Reason.BUSY,
          point
              + " is busy: "
              + entry.get().source()
              + " is already mounted there; unmount it or choose another folder");
    }
  }

  private static void checkEmptyFolder(Path point) {
    if (!Files.exists(point)) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the mount point " + point + " does not exist; make it or pass --create");
    }
    if (!Files.isDirectory(point)) {
      throw new VfsException(
          Reason.NOT_A_DIRECTORY,
          "the mount point " + point + " is not a folder; choose an empty one");
    }
    if (!Files.isWritable(point) && !User.isRoot()) {
      throw new VfsException(
          Reason.ACCESS_DENIED,
          "you may not write to the mount point " + point + "; choose your own");
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(point)) {
      if (entries.iterator().hasNext()) {
        throw new VfsException(
            Reason.NOT_EMPTY,
            "the mount point " + point + " is not empty; empty it or choose another folder");
      }
    } catch (IOException e) {
      throw VfsException.io("cannot read " + point, e);
    }
  }
}
