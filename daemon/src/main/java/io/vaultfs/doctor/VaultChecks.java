package io.vaultfs.doctor;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.support.HostFiles;
import io.vaultfs.text.Sizes;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultFolder;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.stream.Stream;

/** Checks a vault's folder without opening the vault, which may be in use. */
record VaultChecks(VaultFolder folder) {
  private static final long LOW_BYTES = 1L << 30;

  List<Diagnosis> run() {
    Diagnosis vault =
        Diagnosis.of("vault", () -> VaultFolder.existing(folder.path()).path().toString());
    return vault.status() != Diagnosis.Status.OK
        ? List.of(vault)
        : Stream.concat(
                Stream.of(
                    vault,
                    Diagnosis.of("permissions", this::permissions),
                    Diagnosis.of("settings", this::settings),
                    space()),
                folder.usesServers()
                    ? Stream.of(Diagnosis.of("servers", this::servers))
                    : Stream.empty())
            .toList();
  }

  private String servers() {
    Vault.checkServers(folder.path());
    return "they answer, with the secrets that this command has";
  }

  private String permissions() {
    Path path = folder.path();
    try (Stream<Path> parts = Files.walk(path, 2)) {
      UserPrincipal owner = Files.getOwner(path);
      for (Path part :
          parts
              .filter(each -> !each.endsWith("lost+found") && !each.startsWith(folder.index()))
              .toList()) {
        if (!Files.getOwner(part).equals(owner)) {
          throw new VfsException(
              Reason.ACCESS_DENIED,
              part + " is not " + owner + "'s; have root run chown -R " + owner + " on the vault");
        }
        if (!Files.isWritable(part)) {
          throw new VfsException(
              Reason.ACCESS_DENIED,
              part + " cannot be written; run chmod u+w on it, or remount its disk writable");
        }
      }
      if (!Files.getPosixFilePermissions(path).equals(HostFiles.PRIVATE_FOLDER.value())) {
        throw new VfsException(
            Reason.ACCESS_DENIED, "other users can look into " + path + "; run chmod 700 on it");
      }
      return "private to " + owner;
    } catch (IOException | UncheckedIOException e) {
      throw VfsException.io("cannot look into " + path, e);
    }
  }

  private String settings() {
    Settings settings = new Settings(folder.settings());
    long changed =
        Setting.ALL.stream()
            .filter(each -> !settings.text(each).equals(each.defaultText()))
            .count();
    return changed + " changed from the default";
  }

  private Diagnosis space() {
    File disk = folder.path().toFile();
    long available =
        Math.max(0, disk.getUsableSpace() - VaultFolder.reserveOf(disk.getTotalSpace()));
    String detail = Sizes.format(available) + " can be written";
    if (available >= Math.min(LOW_BYTES, disk.getTotalSpace() / 10)) {
      return new Diagnosis("free space", Diagnosis.Status.OK, detail);
    }
    return new Diagnosis(
        "free space",
        available < 1 << 20 ? Diagnosis.Status.FAULT : Diagnosis.Status.WARNING,
        "only "
            + detail
            + "; delete files and run 'vaultfs prune --older-than 0s', or free the disk otherwise");
  }
}
