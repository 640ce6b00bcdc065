package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** The commands that give space back, and the settings that they go by. */
final class SpaceSteps {
  private static final String[] AGES = {"0s", "1h", "2d", "30d", "365d", "6M", "''"};

  static final List<Step> ALL =
      List.of(
          Step.command("prune", 12, SpaceSteps::drawPrune, SpaceSteps::prune),
          Step.command(
              "purge",
              6,
              dice -> (dice.oneIn(10) ? "''" : dice.knownPath()) + dice.consent(),
              SpaceSteps::purge),
          Step.command("gc", 6, dice -> dice.sometimes(8, "--dry-run"), SpaceSteps::changeNothing),
          Step.command("compact", 6, dice -> "", SpaceSteps::changeNothing),
          Step.command(
              "fsck --repair", 3, dice -> dice.sometimes(2, "--full"), SpaceSteps::changeNothing),
          Step.work("fsck", 2, dice -> dice.sometimes(2, "--full"), SpaceSteps::changeNothing),
          Step.event("config set", 6, SpaceSteps::drawSetting, SpaceSteps::set));

  private SpaceSteps() {}

  private static void changeNothing(World world, Line line) {
    world.command(line, new Permit()).mustSucceed();
  }

  private static String drawPrune(Dice dice) {
    return dice.sometimes(10, dice.pick(dice.liveFolder(), "''"))
        + dice.sometimes(2, "--older-than " + dice.pick(AGES))
        + dice.sometimes(3, "--keep " + dice.pick("0", "1", "2"))
        + dice.sometimes(10, "--branch " + dice.branch())
        + dice.consent();
  }

  private static Policy policy(Model model, Line line) {
    Policy set = Policy.of(model, Time.Stamp::typed);
    Policy kept = line.option("--keep").map(Integer::parseInt).map(set::keeping).orElse(set);
    return line.option("--older-than").map(Time::parse).map(kept::olderThan).orElse(kept);
  }

  private static void prune(World world, Line line) {
    if (line.has("")) {
      world.command(line, new Permit()).mustBeRefused();
      return;
    }
    Permit permit = world.calmly(() -> policy(world.model(), line).permit(world));
    // A path or a branch is refused, or obeyed.
    boolean hasPath = line.words().size() > 1 && line.word(1).startsWith("/");
    if (line.has("--branch")) {
      permit.dropping(permit.drops.and((branch, bytes) -> branch.equals(line.branch())));
    }
    if (hasPath) {
      permit.dropping(
          permit.drops.and(
              (branch, bytes) ->
                  world.model().tree(branch).pastWithin(line.word(1)).contains(bytes)));
    }
    Answer answer = world.command(line, permit);
    if (hasPath || line.has("--branch") || line.has("6M")) {
      return;
    }
    if (answer.mustSucceed().carriedOut() && line.has("0s")) {
      for (Map.Entry<String, Entry> left : Views.deleted(world.vault().vfs()).entrySet()) {
        Violation.require(
            !left.getValue().isFile(), "'%s' has left the deleted %s", line, left.getKey());
      }
    }
  }

  private static void purge(World world, Line line) {
    String top = line.word(1);
    if (top.isEmpty()) {
      world.command(line, new Permit()).mustBeRefused();
      return;
    }
    TreeModel tree = world.model().tree(Model.MAIN);
    Set<Bytes> named = tree.pastWithin(top);
    // What a live file elsewhere has among its versions stays.
    world
        .calmly(() -> Views.versions(world.vault().vfs()))
        .forEach(
            (path, versions) -> {
              if (tree.isFile(path) && !Paths.isWithin(path, top) && !Paths.isOutOfSight(path)) {
                versions.forEach(named::remove);
              }
            });

    Permit permit =
        new Permit()
            .changing(Model.MAIN, path -> Paths.isWithin(path, top))
            .dropping((branch, bytes) -> branch.equals(Model.MAIN) && named.contains(bytes))
            .erasing(
                (snapshot, path) ->
                    Paths.isWithin(path, top) || isEarlierName(tree, top, snapshot, path))
            .droppingStates(state -> true);
    if (world.command(line, permit).carriedOut()) {
      Violation.require(tree.within(top).isEmpty(), "'%s' has left the path in the tree", line);
    }
  }

  /** Whether a snapshot's file has come to the purged path since, and not left it beforehand. */
  private static boolean isEarlierName(TreeModel now, String top, TreeModel snapshot, String path) {
    Entry entry = requireNonNull(snapshot.live.get(path));
    return !entry.hasContent()
        || now.pastOfName.keySet().stream()
            .filter(name -> Paths.isWithin(name, top) && now.pastOf(name).contains(entry.bytes()))
            .anyMatch(
                name ->
                    Paths.isOutOfSight(path) || now.arrivalsAt(name) > snapshot.arrivalsAt(name));
  }

  private static String drawSetting(Dice dice) {
    return dice.oneIn(3)
        ? "history.keep-versions " + dice.pick("0", "1", "3", "''")
        : dice.pick("history.versions", "history.deleted", "history.every-commit")
            + " "
            + dice.pick(AGES);
  }

  private static void set(World world, Line line) {
    Answer answer = world.command(line, new Permit());
    if (line.has("")) {
      answer.mustBeRefused();
    } else if (answer.carriedOut()) {
      world.model().settings.put(line.word(2), line.word(3));
      world.sync();
    } else if (!line.has("6M")) {
      answer.mustSucceed();
    }
  }
}
