package io.vaultfs.vault;

import io.vaultfs.fs.VfsException;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.upgrade.Format;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The places within a vault's folder. */
public record VaultFolder(Path path) {
  /** The folder at a path, with links resolved. Fails if it is not a vault that can be read. */
  public static VaultFolder existing(Path path) {
    Format.read(path);
    try {
      return new VaultFolder(path.toRealPath());
    } catch (IOException e) {
      throw VfsException.io("cannot open " + path, e);
    }
  }

  public boolean isVault() {
    return Files.exists(format());
  }

  /** The name of the vault's backend. */
  public String backend() {
    return Format.read(path).backend();
  }

  /** Whether it names a database or a bucket, even if it was never finished. */
  public boolean usesServers() {
    return Files.exists(remote());
  }

  Path format() {
    return path.resolve(Format.FILE_NAME);
  }

  public Path metadata() {
    return path.resolve("metadata");
  }

  public Path packs() {
    return path.resolve("packs");
  }

  /** Derived data, which can be deleted at any time. */
  public Path index() {
    return path.resolve("index");
  }

  /** Blocks of the packs in a bucket, while the vault is open. */
  Path cache() {
    return path.resolve("cache");
  }

  Path remote() {
    return path.resolve("remote.conf");
  }

  /** The disks that backups have gone to. */
  Path backups() {
    return path.resolve("backups");
  }

  /** A note that this folder keeps for itself. No backup has it. */
  Path note(String name) {
    return metadata().resolve(name);
  }

  public Path settings() {
    return path.resolve("settings.conf");
  }

  public Path lock() {
    return path.resolve("lock");
  }

  public Path socket() {
    return path.resolve("control.sock");
  }

  public Path log() {
    return path.resolve("log").resolve("vaultfs.log");
  }

  /** What writers must leave free of a disk of this size. */
  public static long reserveOf(long totalBytes) {
    return FreeSpace.reserveOf(totalBytes);
  }

  /** The disks that it is on. The packs may have their own. */
  List<FileStore> disks() throws IOException {
    FileStore own = Files.getFileStore(path);
    FileStore ofPacks = Files.exists(packs()) ? Files.getFileStore(packs()) : own;
    return own.equals(ofPacks) ? List.of(own) : List.of(own, ofPacks);
  }
}
