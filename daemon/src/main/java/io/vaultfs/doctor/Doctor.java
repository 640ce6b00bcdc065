package io.vaultfs.doctor;

import io.vaultfs.daemon.Adapters;
import io.vaultfs.daemon.MountChecks;
import io.vaultfs.ffi.Libraries;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.Fusermount;
import io.vaultfs.host.MountEntry;
import io.vaultfs.host.User;
import io.vaultfs.support.Installation;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.VaultFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Checks the machine and its mounts. */
public final class Doctor {
  private static final int ANSWER_SECONDS = 5;

  private Doctor() {}

  /** {@code places} are vaults, or paths in their mounts. */
  public static List<Diagnosis> examine(List<Path> places) {
    List<Diagnosis> found = new ArrayList<>();
    found.add(
        new Diagnosis(
            "Java",
            Diagnosis.Status.OK,
            Runtime.version() + " in " + System.getProperty("java.home")));
    found.add(Diagnosis.of("FUSE", Doctor::fuse));
    found.add(Diagnosis.of("own libraries", Doctor::ownLibraries));
    if (found.get(found.size() - 1).status() == Diagnosis.Status.OK) {
      found.add(
          Diagnosis.of(
              "FUSE library", () -> "the adapter is " + Adapters.choose(Adapters.AUTO).name()));
      found.add(Diagnosis.of("search engine", Doctor::tantivy).mild());
    }
    Set<Path> vaults = new LinkedHashSet<>();
    for (Path place : places) {
      vaults.add(
          MountEntry.containing(place.toString())
              .filter(MountEntry::isVault)
              .map(mount -> Path.of(mount.source()))
              .orElse(place));
    }
    for (MountEntry mount : MountEntry.all()) {
      if (mount.isVault() && (places.isEmpty() || vaults.contains(Path.of(mount.source())))) {
        found.add(Diagnosis.of("mount", () -> mount(mount)));
        // Another user's vault is theirs to look after.
        if (Files.isExecutable(Path.of(mount.source()))) {
          vaults.add(Path.of(mount.source()));
        }
      }
    }
    vaults.forEach(vault -> found.addAll(new VaultChecks(new VaultFolder(vault)).run()));
    return found;
  }

  private static String fuse() {
    MountChecks.checkFuse(List.of());
    Optional<Path> helper = Fusermount.find();
    try {
      if (!User.isRoot()
          && ((Integer) Files.getAttribute(helper.orElseThrow(), "unix:mode") & 04000) == 0) {
        throw new VfsException(
            Reason.NOT_PERMITTED, helper.get() + " is not setuid; reinstall the package fuse3");
      }
    } catch (IOException e) {
      throw VfsException.io("cannot look at " + helper.orElseThrow(), e);
    }
    return "/dev/fuse can be used" + helper.map(path -> ", and " + path + " is there").orElse("");
  }

  /** Each of these is loaded from a file that the program brings along. */
  private static String ownLibraries() {
    Optional<Path> broken =
        Stream.of(
                property("ZstdNativePath"),
                property("lmdbjava.native.lib"),
                property("org.sqlite.lib.path").resolve("libsqlitejdbc.so"),
                property("jffi.boot.library.path").resolve("libjffi-1.2.so"))
            .filter(
                file ->
                    !Files.isRegularFile(file)
                        || !Files.isExecutable(Installation.home().resolve("vaultfs")))
            .findFirst();
    if (broken.isPresent()) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "a native library for "
              + System.getProperty("os.arch")
              + " cannot be loaded from "
              + Installation.home()
              + "; install the package for this machine again, on a disk without noexec");
    }
    return "zstd, LMDB, SQLite and jffi are in " + Installation.home().resolve("native");
  }

  private static Path property(String name) {
    return Path.of(System.getProperty(name, ""));
  }

  private static String tantivy() {
    Path library = Installation.home().resolve("search-lib/tantivy/native/libtantivy4java.so");
    if (Libraries.find(List.of(library.toString())).isEmpty()) {
      boolean exists = System.getProperty("os.arch").equals("amd64");
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "tantivy cannot load, so SQLite's slower FTS5 serves; "
              + (exists ? "install the package libssl3" : "there is no build for this processor"));
    }
    return "tantivy";
  }

  /** On a thread of its own, as a daemon that is stopped would keep this one waiting for ever. */
  private static String mount(MountEntry mount) {
    CompletableFuture<Optional<Boolean>> dead =
        CompletableFuture.supplyAsync(
            () -> Optional.of(mount.isDead()), task -> Threads.start("probe", task));
    Optional<Boolean> answer =
        dead.completeOnTimeout(Optional.empty(), ANSWER_SECONDS, TimeUnit.SECONDS).join();
    if (answer.isEmpty()) {
      throw VfsException.damaged(
          mount.point()
              + " does not answer; see whether its disk hangs, or end its daemon and mount again");
    }
    if (answer.get()) {
      throw VfsException.damaged(
          mount.point()
              + " is dead, as its daemon has gone; mount it again, or run 'vaultfs unmount' on it");
    }
    return mount.point() + " answers";
  }
}
