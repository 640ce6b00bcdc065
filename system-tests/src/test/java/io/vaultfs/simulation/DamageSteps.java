package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.testing.Drive;
import java.util.List;
import java.util.function.Consumer;

/**
 * Damage at rest. A line damages the closed vault, goes on using it for a while, and repairs it.
 * Metadata has no checksums, so records are only damaged in ways that can be noticed.
 */
final class DamageSteps {
  private static final String VICTIM = "/victim-";

  static final List<Step> ALL =
      List.of(Step.event("damage", 8, DamageSteps::draw, DamageSteps::run));

  private DamageSteps() {}

  /** What is damaged, how, a number that chooses among the records, and what goes on meanwhile. */
  private static String draw(Dice dice) {
    String how = dice.pick("lost", "garbled");
    String what =
        dice.pick(
            "pack flipped",
            "pack flipped",
            "chunks misplaced",
            "chunks " + how,
            "inodes " + how,
            dice.pick("dentries ", "parents ") + how,
            "counters " + how);
    StringBuilder line = new StringBuilder(what + " " + dice.fresh());
    for (int count = dice.below(4); count > 0; count--) {
      line.append(' ')
          .append(dice.pick("append", "create", "copy", "upkeep", "upkeep", "gc", "compact"));
    }
    return line.toString();
  }

  private static void run(World world, Line line) {
    // No snapshot or branch has seen this file's records, so a repair can make up for all of them.
    String victim = VICTIM + line.word(3);
    world.switchTo(Model.MAIN);
    if (!world.tree().pastOf(victim).isEmpty()) {
      return;
    }
    world.edit(files -> files.write(victim, Bytes.numbered(line.word(3))));
    world.sync();
    Permit permit =
        line.has("upkeep") ? TimeSteps.upkeepPermit(world, line.has("append")) : new Permit();
    Ino ino = new Drive(world.vault().vfs()).stat(victim).ino();
    Damage damage = new Damage(world, line, new Link(Ino.ROOT, Name.of(Paths.name(victim))), ino);
    world.unmount();
    Runnable undo = damage.inflict();
    world.mount(world.site());
    for (int i = 4; i < line.words().size(); i++) {
      carryOn(world, line, i);
    }
    if (!line.has("counters")) {
      checkOthersAreReadable(world, line, victim);
    }
    world.unmount();
    undo.run();
    world.mount(world.site());
    world.type(Line.parse("fsck --repair --full")).mustSucceed();
    world.settle(permit);
  }

  private static void carryOn(World world, Line line, int index) {
    String activity = line.word(index);
    String number = Integer.toString(1_000_000 + 10 * line.number(3) + index);
    switch (activity) {
      case "upkeep" -> {
        // Longer than the grace period, which must not be what saves the day.
        for (String time : List.of("2h", "8d")) {
          TimeSteps.stayMounted(world, Time.parse(time));
          world.tryUpkeep();
        }
      }
      case "create" -> {
        boolean made =
            attempt(world, files -> files.write("/new-" + number, Bytes.numbered(number)));
        Violation.require(made || line.has("counters"), "damage elsewhere stops a new file");
      }
      case "append", "copy" -> {
        for (String path : world.tree().paths(Entry::hasContent)) {
          Bytes bytes = requireNonNull(world.tree().live.get(path)).bytes();
          if (!path.startsWith(VICTIM) && activity.equals("append")) {
            attempt(world, files -> files.append(path, Bytes.numbered(number)));
          } else if (activity.equals("copy")) {
            attempt(world, files -> files.write("/copy-" + number, bytes));
          }
        }
      }
      default -> world.type(Line.parse(activity));
    }
    try {
      world.sync();
    } catch (VfsException e) {
      throw new Violation("damage stops all commits: %s", e.getMessage());
    }
  }

  private static boolean attempt(World world, Consumer<Editor> operations) {
    try {
      operations.accept(new Editor(world));
      return true;
    } catch (VfsException e) {
      return false;
    }
  }

  /** A read gives the right bytes or an error, and damage to one file's records spares the rest. */
  private static void checkOthersAreReadable(World world, Line line, String victim) {
    Vfs vfs = world.vault().vfs();
    List<String> listed = new Drive(vfs).list("/");
    for (String path : world.tree().paths(Entry::isFile)) {
      if (path.equals(victim)) {
        continue;
      }
      Violation.require(listed.contains(path.split("/", -1)[1]), "damage elsewhere hides %s", path);
      try {
        Entry found = Views.entry(vfs, new Drive(vfs).stat(path));
        Violation.require(
            found.equals(world.tree().live.get(path)), "damage is served: %s is %s", path, found);
      } catch (VfsException e) {
        Violation.require(
            line.has("pack") || line.has("chunks"),
            "damage elsewhere makes %s unreadable: %s",
            path,
            e.getMessage());
      }
    }
  }
}
