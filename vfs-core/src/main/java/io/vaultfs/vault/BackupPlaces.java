package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The disks that a vault's backups have gone to. By them, a disk that is not plugged in is told
 * from a folder that is waiting for its first backup.
 */
record BackupPlaces(VaultFolder vault) {
  private static final Logger LOG = LoggerFactory.getLogger(BackupPlaces.class);

  private record Place(Path target, Disk disk) {}

  /** Fails unless a first backup in this folder is plainly what was meant. */
  void checkMayStart(Path target) {
    Disk disk = Disk.of(target);
    List<Place> known = read();
    Optional<Path> absent =
        Stream.concat(
                known.stream().map(place -> place.disk.point()), Disk.plannedPoints().stream())
            .filter(point -> target.startsWith(point) && !disk.point().startsWith(point))
            .filter(point -> !vault.path().startsWith(point))
            .findFirst();
    if (absent.isPresent()) {
      throw refusal("no disk is mounted on " + absent.get());
    }
    if (!Files.isDirectory(Objects.requireNonNullElse(target.getParent(), target))) {
      throw refusal(target.getParent() + " does not exist");
    }
    List<Place> earlier = known.stream().filter(place -> place.target.equals(target)).toList();
    if (!earlier.isEmpty() && earlier.stream().noneMatch(place -> isStillThere(place.disk, disk))) {
      throw refusal("the backup in " + target + " was on another disk than the one that is there");
    }
  }

  /** If so, the backup was deleted or moved, and may be made again. */
  private boolean isStillThere(Disk then, Disk now) {
    return then.point().equals(now.point())
        && (vault.path().startsWith(now.point()) || (!now.id().isEmpty() && now.equals(then)));
  }

  private static VfsException refusal(String cause) {
    return new VfsException(
        Reason.NOT_FOUND,
        cause + "; plug the backup's disk in, or pass --new to start a new backup there");
  }

  /** A backup matters more than the note, so a vault whose disk is full goes without. */
  void remember(Path target) {
    Place here = new Place(target, Disk.of(target));
    List<Place> places = new ArrayList<>(read());
    if (places.contains(here)) {
      return;
    }
    places.removeIf(
        place ->
            target.startsWith(place.disk.point())
                && !here.disk.point().startsWith(place.disk.point()));
    places.add(here);
    StringBuilder text = new StringBuilder();
    for (Place place : places) {
      text.append(
          String.join(
              "\0", place.target.toString(), place.disk.point().toString(), place.disk.id(), "\n"));
    }
    try {
      HostFiles.replace(vault.backups(), text.toString().getBytes(UTF_8));
    } catch (IOException e) {
      LOG.warn("Cannot note the backup's disk in {}: {}", vault.backups(), e.getMessage());
    }
  }

  private List<Place> read() {
    try {
      return Stream.of(new String(Files.readAllBytes(vault.backups()), UTF_8).split("\0\n", -1))
          .map(line -> line.split("\0", -1))
          .filter(fields -> fields.length == 3)
          .map(fields -> new Place(Path.of(fields[0]), new Disk(Path.of(fields[1]), fields[2])))
          .toList();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException e) {
      throw VfsException.io("cannot read " + vault.backups(), e);
    }
  }
}
