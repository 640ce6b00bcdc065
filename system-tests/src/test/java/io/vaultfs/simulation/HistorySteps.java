package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.testing.Drive;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Snapshots, and the commands that bring something back. */
final class HistorySteps {
  /** Stands for the last snapshot that a rollback made, whose name changes as a script shrinks. */
  static final String UNDO = "$UNDO";

  static final String UNDO_PREFIX = "before-rollback-";

  static final List<Step> ALL =
      List.of(
          Step.command(
              "snapshot create",
              10,
              dice -> dice.pick("monday", "tuesday", "friday"),
              HistorySteps::createSnapshot),
          Step.command(
              "snapshot delete",
              6,
              dice -> (dice.oneIn(12) ? "''" : dice.snapshot()) + dice.consent(),
              HistorySteps::deleteSnapshot),
          Step.command(
              "snapshot rollback",
              6,
              dice -> dice.snapshot() + dice.here() + dice.consent(),
              HistorySteps::rollBack),
          Step.command("restore", 14, HistorySteps::drawRestore, HistorySteps::restore),
          Step.command(
              "clone",
              4,
              dice ->
                  (dice.oneIn(2)
                          ? dice.liveFile() + " " + dice.anyFile()
                          : dice.liveFolder() + " " + dice.pick("/clone", "/work"))
                      + dice.sometimes(3, "--snapshot " + dice.snapshot())
                      + dice.here(),
              HistorySteps::cloneTo));

  private HistorySteps() {}

  static Line withUndoNamed(Model model, Line line) {
    String last = model.snapshots.lowerKey(UNDO_PREFIX + "~");
    return line.replace(UNDO, last != null ? last : UNDO_PREFIX);
  }

  private static void createSnapshot(World world, Line line) {
    String name = line.word(2);
    Model model = world.model();
    boolean taken = model.snapshots.containsKey(name);
    Answer answer = world.command(line, new Permit().makingSnapshot(name::equals));
    if (!taken && answer.mustSucceed().carriedOut()) {
      Violation.require(model.snapshots.containsKey(name), "'%s' has made none", line);
      model.work.add(new Model.Named(name, world.machine.time.stamp()));
      world.sync();
    }
  }

  private static void deleteSnapshot(World world, Line line) {
    String name = line.word(2);
    if (world.command(line, new Permit().deletingSnapshot(name)).carriedOut()) {
      Violation.require(!world.model().snapshots.containsKey(name), "'%s' has left it", line);
    }
  }

  private static void rollBack(World world, Line line) {
    Model model = world.model();
    TreeModel wanted = model.inSnapshot(line.word(2), line.branch());
    if (wanted == null) {
      return;
    }
    TreeModel tree = model.tree(line.branch());
    TreeModel before = tree.copy();
    Permit permit =
        new Permit()
            .changing(line.branch(), path -> true)
            .makingSnapshot(name -> name.startsWith(UNDO_PREFIX));
    Answer answer = world.command(line, permit).mustSucceed();
    if (answer.carriedOut() || !tree.live.equals(before.live)) {
      requireSame(line, wanted.live, tree.live);
      tree.seen.retainAll(wanted.seen);
      tree.seen.addAll(wanted.seen);
      // A folder that gets its old name back takes along the files that the rollback has deleted.
      world
          .calmly(() -> Views.deleted(world.vault().on(line.branch()).vfs()))
          .forEach(
              (path, entry) -> {
                if (entry.hasContent() && !before.holders(entry.bytes()).isEmpty()) {
                  tree.addToPast(path, Set.of(entry.bytes()));
                }
              });
      world.sync();
    }
  }

  private static String drawRestore(Dice dice) {
    String what =
        switch (dice.below(3)) {
          case 0 -> dice.knownFile() + " --version " + (1 + dice.below(3));
          case 1 -> dice.knownPath() + " --snapshot " + dice.snapshot();
          default -> dice.oneIn(12) ? "''" : dice.knownPath();
        };
    return what
        + dice.sometimes(5, "--to " + dice.pick(dice.liveFile(), "/restored", "''"))
        + dice.here();
  }

  private static void restore(World world, Line line) {
    if (line.has("") || !world.model().branches.containsKey(line.branch())) {
      world.command(line, new Permit()).mustBeRefused();
      return;
    }
    String from = line.word(1);
    String to = line.option("--to").orElse(from);
    TreeModel tree = world.model().tree(line.branch());
    Map<String, Entry> before = new TreeMap<>(tree.live);
    Optional<Bytes> version = world.calmly(() -> version(world, line));
    // A file is changed in place, and so are its hard links.
    Set<Entry> inPlace = tree.within(to).stream().map(before::get).collect(Collectors.toSet());
    Permit permit =
        new Permit()
            .changing(
                line.branch(),
                path ->
                    Paths.isWithin(path, to)
                        || (Paths.isWithin(to, path) && !before.containsKey(path))
                        || inPlace.contains(before.get(path)))
            .evenIfItFails();
    boolean done = world.command(line, permit).carriedOut();
    for (String path : before.keySet()) {
      Violation.require(tree.live.containsKey(path), "'%s' has removed %s", line, path);
    }
    if (done && version.isPresent() && tree.isFile(to)) {
      Entry now = requireNonNull(tree.live.get(to));
      requireSame(
          line, Map.of(to, before.getOrDefault(to, now).withBytes(version.get())), Map.of(to, now));
    }
    TreeModel past =
        line.option("--snapshot")
            .map(name -> world.model().inSnapshot(name, line.branch()))
            .orElse(null);
    if (done && past != null && to.equals(from)) {
      requireCopy(line, past, from, tree, to);
    }
  }

  private static Optional<Bytes> version(World world, Line line) {
    Drive drive = new Drive(world.vault().on(line.branch()).vfs());
    String folder = "/.vault/versions" + line.word(1);
    return line.option("--version")
        .filter(number -> drive.exists(folder))
        .flatMap(
            number ->
                drive.list(folder).stream()
                    .filter(name -> name.startsWith("000" + number + "_"))
                    .findFirst())
        .map(name -> Bytes.of(drive.read(folder + "/" + name)));
  }

  private static void cloneTo(World world, Line line) {
    if (!world.model().branches.containsKey(line.branch())) {
      return;
    }
    String from = line.word(1);
    TreeModel tree = world.model().tree(line.branch());
    TreeModel before = tree.copy();
    String to =
        tree.isFolder(line.word(2)) ? Paths.child(line.word(2), Paths.name(from)) : line.word(2);
    TreeModel original =
        line.has("--snapshot")
            ? world.model().inSnapshot(line.option("--snapshot").orElseThrow(), line.branch())
            : before;
    Permit permit =
        new Permit()
            .changing(
                line.branch(), path -> Paths.isWithin(path, to) && !before.live.containsKey(to));
    boolean done = world.command(line, permit).carriedOut();
    if (original != null && (done || !tree.live.equals(before.live))) {
      requireCopy(line, original, from, tree, to);
    }
  }

  private static void requireCopy(
      Line line, TreeModel original, String from, TreeModel tree, String to) {
    Map<String, Entry> wanted = new TreeMap<>();
    original
        .within(from)
        .forEach(path -> wanted.put(to + path.substring(from.length()), original.live.get(path)));
    Map<String, Entry> found = new TreeMap<>(tree.live);
    found.keySet().retainAll(wanted.keySet());
    requireSame(line, wanted, found);
  }

  private static void requireSame(Line line, Map<String, Entry> wanted, Map<String, Entry> found) {
    for (String path : Audit.differences(wanted, found)) {
      throw new Violation(
          "after '%s', %s should be %s, and is %s",
          line, path, Audit.describe(wanted.get(path)), Audit.describe(found.get(path)));
    }
  }
}
