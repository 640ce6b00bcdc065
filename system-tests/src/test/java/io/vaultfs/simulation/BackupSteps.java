package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Progress;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Backups and copies. Once one is mounted, all other steps happen to it. */
final class BackupSteps {
  private static final String COPY = "copy";
  private static final String[] TARGETS = {"usb/vault", "usb/vault", "nas/vault"};

  static final List<Step> ALL =
      List.of(
          Step.work(
              "backup",
              12,
              dice -> dice.pick(TARGETS) + dice.sometimes(4, "--full"),
              BackupSteps::backUp),
          Step.event("backup-unplugged", 2, dice -> dice.pick(TARGETS), BackupSteps::unplugged),
          Step.event(
              "backup-to-address",
              1,
              dice -> "",
              (world, line) ->
                  world
                      .command(commandFor(world, "nowhere://bucket/vault", line), new Permit())
                      .mustBeRefused()),
          Step.event("adopt", 2, dice -> "", (world, line) -> adopt(world)),
          Step.event("cp-vault", 3, dice -> "", (world, line) -> copy(world)),
          Step.event(
              "mount",
              10,
              dice -> dice.oneIn(2) ? World.ORIGINAL : dice.mostly(dice.sites(), COPY),
              BackupSteps::mount));

  private BackupSteps() {}

  private static Line commandFor(World world, Line line) {
    return commandFor(world, "$HOME/" + line.word(1), line);
  }

  private static Line commandFor(World world, String target, Line line) {
    return Line.parse(
        "backup $HOME/" + world.site() + " " + target + (line.has("--full") ? " --full" : ""));
  }

  private static void backUp(World world, Line line) {
    String target = line.word(1);
    if (target.equals(world.site())) {
      return;
    }
    Path folder = world.machine.folder.resolve(target);
    Machine.io(() -> Files.createDirectories(requireNonNull(folder.getParent())));
    Model old = world.models.get(target);
    Answer answer = world.command(commandFor(world, line), new Permit());
    Model fresh = world.model().copy();
    fresh.isBackup = true;
    if (old != null && old.hasWorkBeyond(fresh)) {
      // The target has work that this vault lacks: it was written to, or follows a diverged copy.
      answer.mustBeRefused();
    }
    if (answer.carriedOut()) {
      world.auditClosed(target, fresh);
      world.models.put(target, fresh);
    } else if (old == null && answer.output().contains("the copy has the vault's damage")) {
      // A first backup keeps what it could read, and says so. The user makes another.
      Violation.require(
          answer.disturbed(), "a backup of a sound vault has damage: %s", answer.output());
      Machine.delete(folder);
    } else if (answer.disturbed() && new VaultFolder(folder).isVault()) {
      world.models.put(target, eitherOf(world, target, old, fresh));
    } else if (old != null) {
      world.auditClosed(target, old);
    } else if (!world.model().isBackup) {
      answer.mustSucceed();
    }
  }

  /** A backup that is cut short leaves the earlier one, or the new one whole. */
  private static Model eitherOf(World world, String target, @Nullable Model old, Model fresh) {
    if (old != null) {
      try {
        world.auditClosed(target, old);
        return old;
      } catch (Violation e) {
        world.note("not the earlier backup: " + e.getMessage());
      }
    }
    world.auditClosed(target, fresh);
    return fresh;
  }

  /** Backs up, and does so again when the target's disk has gone with its mount point. */
  private static void unplugged(World world, Line line) {
    String target = line.word(1);
    Model old = world.models.get(target);
    backUp(world, line);
    if (Objects.equals(old, world.models.get(target))) {
      return;
    }
    Path disk = requireNonNull(world.machine.folder.resolve(target).getParent());
    Path away = world.machine.folder.resolve("away");
    Machine.io(() -> Files.move(disk, away));

    world.command(commandFor(world, line), new Permit()).mustBeRefused();
    Violation.require(Files.notExists(disk), "a backup has made its missing disk's folder");
    Machine.io(() -> Files.move(away, disk));
  }

  /** A backup becomes a vault of its own, which ages and which no backup may replace. */
  private static void adopt(World world) {
    if (world.model().isBackup) {
      world
          .command(Line.parse("adopt $HOME/" + world.site() + " --yes"), new Permit())
          .mustSucceed();
      world.model().isBackup = false;
      world.model().work.add(world.machine.time.stamp());
      world.sync();
    }
  }

  private static void copy(World world) {
    if (!world.site().equals(World.ORIGINAL) || Files.exists(world.machine.folder.resolve(COPY))) {
      return;
    }
    world.unmount();
    Machine.copy(world.folder(), world.machine.folder.resolve(COPY));
    // A copy has no content of its own in the bucket, so nothing is promised of it.
    if (!world.onBucket) {
      world.models.put(COPY, world.model().copy());
    }
    world.mount(World.ORIGINAL);
  }

  private static void mount(World world, Line line) {
    String name = line.word(1);
    if (world.models.containsKey(name)) {
      world.unmount();
      world.mount(name);
      world.settle(new Permit());
    } else if (name.equals(COPY) && Files.exists(world.machine.folder.resolve(COPY))) {
      collectInCopy(world);
    }
  }

  /** The copy of a vault on a bucket may refuse anything, but must spare the original's objects. */
  private static void collectInCopy(World world) {
    String site = world.site();
    world.unmount();
    try (Vault copy = Vault.open(world.machine.folder.resolve(COPY), world.machine.options())) {
      copy.maintenance().compact(false, Progress.NONE);
    } catch (VfsException e) {
      world.note("in the copy: " + e.getMessage());
    }
    world.auditClosed(World.ORIGINAL, requireNonNull(world.models.get(World.ORIGINAL)));
    world.mount(site);
  }
}
