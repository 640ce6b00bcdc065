package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Branches and merges. */
final class BranchSteps {
  static final List<Step> ALL =
      List.of(
          Step.event(
              "on",
              20,
              dice -> dice.oneIn(2) ? Model.MAIN : dice.branch(),
              (world, line) -> world.switchTo(line.word(1))),
          Step.command(
              "branch create",
              8,
              dice ->
                  dice.pick("draft", "trial")
                      + dice.sometimes(4, "--from " + dice.pick(dice.snapshot(), dice.branch())),
              BranchSteps::create),
          Step.command(
              "branch merge",
              12,
              dice ->
                  dice.branch()
                      + dice.sometimes(2, dice.pick("--ours", "--theirs", "--keep-both"))
                      + dice.consent(),
              BranchSteps::merge),
          Step.command(
              "branch delete",
              3,
              dice -> (dice.oneIn(12) ? "''" : dice.branch()) + dice.consent(),
              (world, line) -> world.command(line, new Permit().deletingBranch(line.word(2)))));

  private BranchSteps() {}

  private static void create(World world, Line line) {
    Model model = world.model();
    String name = line.word(2);
    String from = line.option("--from").orElse(Model.MAIN);
    boolean fromSnapshot = model.snapshots.containsKey(from);
    TreeModel origin = fromSnapshot ? model.inSnapshot(from, Model.MAIN) : model.branches.get(from);
    if (origin == null || model.branches.containsKey(name)) {
      world.command(line, new Permit());
      return;
    }
    TreeModel branch = origin.fork(fromSnapshot ? Model.MAIN : from);
    if (world.command(line, new Permit().makingBranch(name, branch)).mustSucceed().carriedOut()) {
      Violation.require(model.branches.containsKey(name), "'%s' has made none", line);
      model.work.add(new Model.Named(name, world.machine.time.stamp()));
      world.sync();
    }
  }

  private static void merge(World world, Line line) {
    TreeModel branch = world.model().branches.get(line.word(2));
    if (branch == null) {
      world.command(line, new Permit());
      return;
    }
    TreeModel parent = world.model().tree(branch.parent);
    TreeModel before = parent.copy();
    Answer answer =
        world.command(
            line,
            new Permit()
                .changing(branch.parent, path -> true)
                .makingSnapshot(name -> line.has("--theirs") && name.startsWith("before-merge-")));
    if (answer.carriedOut() || !parent.live.equals(before.live)) {
      if (!line.has("--ours")) {
        requireWork(
            line,
            branch,
            bytes -> before.seen.contains(bytes) || branch.inherited.contains(bytes),
            parent);
      }
      if (!line.has("--theirs")) {
        requireWork(line, before, branch.seen::contains, parent);
      }
      requireWholeRepositories(line, before, branch, parent);
    }
    if (answer.carriedOut() || answer.disturbed() || !parent.live.equals(before.live)) {
      parent.seen.addAll(branch.seen);
      world.sync();
    }
  }

  /** What one side has saved, and the other knew nothing of, must be in the result and in sight. */
  private static void requireWork(
      Line line, TreeModel side, Predicate<Bytes> knownToOther, TreeModel result) {
    for (String path : side.paths(Entry::hasContent)) {
      Bytes bytes = requireNonNull(side.live.get(path)).bytes();
      if (!Paths.isIgnored(path) && !Paths.isOutOfSight(path) && !knownToOther.test(bytes)) {
        Violation.require(
            !result.holders(bytes).stream().allMatch(Paths::isOutOfSight),
            "'%s' has lost %s from %s",
            line,
            bytes,
            path);
      }
    }
  }

  private static void requireWholeRepositories(
      Line line, TreeModel ours, TreeModel theirs, TreeModel result) {
    for (String git : result.paths(Entry::isFolder)) {
      if (Paths.name(git).equals(".git")) {
        Map<String, Entry> merged = below(result, git);
        Violation.require(
            Stream.of(ours, theirs)
                .anyMatch(
                    side ->
                        side.paths(Entry::isFolder).stream()
                            .anyMatch(folder -> below(side, folder).equals(merged))),
            "'%s' has mixed the two sides in %s",
            line,
            git);
      }
    }
  }

  private static Map<String, Entry> below(TreeModel tree, String top) {
    Map<String, Entry> entries = new TreeMap<>();
    tree.within(top)
        .forEach(path -> entries.put(path.substring(top.length()), tree.live.get(path)));
    return entries;
  }
}
