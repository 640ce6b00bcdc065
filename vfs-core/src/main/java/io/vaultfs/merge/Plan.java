package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Difference;
import io.vaultfs.restore.MemoryBudget;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeRewrite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A merge that has been worked out against one state of the target.
 *
 * @param isByFile whether each file's content matters only to what becomes of that file
 * @param replacesRepository whether it takes away commits of ours, which have no versions
 */
record Plan(
    Side ours,
    Side theirs,
    Outcome outcome,
    List<Conflict> conflicts,
    ThreeWay comparer,
    boolean isByFile,
    boolean replacesRepository) {
  static final String WAY_OUT = "merge smaller branches";

  /** What a path takes in an event or in the answer, in memory and as text. */
  static long bytesOf(VaultPath path) {
    return 2 * path.names().stream().mapToLong(name -> 8 + name.length()).sum();
  }

  /** Whether it holds although the target has changed these inodes, since no name is affected. */
  boolean survives(Set<Ino> later, Tree target) {
    for (Ino ino : later) {
      Inode inode = target.find(ino);
      Ino shared = ours.shared(ino);
      if (!isByFile
          || inode == null
          || inode.isDirectory()
          || outcome.plans().containsKey(shared)
          || theirs.hasTouched(shared)) {
        return false;
      }
    }
    return true;
  }

  /** What it does to the target, by path. */
  List<Difference> changes() {
    MemoryBudget budget = new MemoryBudget(WAY_OUT);
    List<Difference> changes = new ArrayList<>();
    outcome
        .plans()
        .forEach(
            (ino, planned) -> {
              int before = changes.size();
              describe(ino, planned, changes);
              changes
                  .subList(before, changes.size())
                  .forEach(each -> budget.add(bytesOf(each.path())));
            });
    changes.sort(Comparator.comparing(Difference::path));
    return changes;
  }

  /** Refuses a merge that one commit could not hold. */
  MemoryBudget measure(List<Difference> changes) {
    MemoryBudget budget = new MemoryBudget(WAY_OUT);
    changes.forEach(each -> budget.add(bytesOf(each.path())));
    outcome
        .plans()
        .forEach(
            (ino, planned) -> {
              Inode now = ours.inode(ino);
              Set<Link> links = new HashSet<>(ours.links(ino));
              if (!Objects.equals(now, planned.inode()) || !links.equals(planned.links())) {
                links.addAll(planned.links());
                budget.add(
                    MemoryBudget.costOf(now, planned.inode())
                        + links.stream().mapToLong(MemoryBudget::costOf).sum());
              }
            });
    return budget;
  }

  private void describe(Ino ino, Outcome.Planned planned, List<Difference> changes) {
    Inode now = ours.inode(ino);
    Inode then = planned.inode();
    Set<Link> links = ours.links(ino);
    List<VaultPath> lost =
        links.stream()
            .filter(link -> !planned.links().contains(link))
            .map(link -> ours.path(link.directory()).orElseThrow().resolve(link.name()))
            .toList();
    List<VaultPath> gained =
        planned.links().stream().filter(link -> !links.contains(link)).map(outcome::path).toList();
    if (lost.size() == 1 && gained.size() == 1) {
      changes.add(
          new Difference(
              Difference.Kind.MOVED, gained.get(0), requireNonNull(then).type(), lost.get(0)));
    } else {
      lost.forEach(
          path ->
              changes.add(
                  new Difference(Difference.Kind.REMOVED, path, requireNonNull(now).type(), null)));
      gained.forEach(
          path ->
              changes.add(
                  new Difference(Difference.Kind.ADDED, path, requireNonNull(then).type(), null)));
    }
    if (now != null && then != null && comparer.differs(now, then)) {
      VaultPath path =
          planned.links().stream().findFirst().map(outcome::path).orElse(VaultPath.ROOT);
      changes.add(
          new Difference(
              comparer.hasSameContent(now, then)
                  ? Difference.Kind.ATTRIBUTES
                  : Difference.Kind.MODIFIED,
              path,
              then.type(),
              null));
    }
  }

  /** A file that is new to the target keeps its number, by which the next merge knows it. */
  List<TreeRewrite.Step> steps(TreeEditor tree) {
    Map<Ino, Ino> numbers = new HashMap<>();
    outcome
        .plans()
        .forEach(
            (ino, planned) -> {
              if (ours.inode(ino) == null && planned.inode() != null) {
                boolean isFree = ino.value() > 0 && tree.find(theirs.actual(ino)) == null;
                numbers.put(ino, isFree ? theirs.actual(ino) : tree.newIno());
              }
            });
    UnaryOperator<Ino> inTarget = ino -> numbers.getOrDefault(ino, ours.actual(ino));
    List<TreeRewrite.Step> steps = new ArrayList<>();
    outcome
        .plans()
        .forEach(
            (ino, planned) -> {
              Inode now = ours.inode(ino);
              if (!Objects.equals(now, planned.inode())
                  || !ours.links(ino).equals(planned.links())) {
                Ino number = inTarget.apply(ino);
                List<Link> wanted =
                    planned.links().stream()
                        .map(link -> new Link(inTarget.apply(link.directory()), link.name()))
                        .toList();
                steps.add(
                    new TreeRewrite.Step(
                        number,
                        now,
                        planned.inode(),
                        now == null ? List.of() : tree.links(number),
                        wanted));
              }
            });
    return steps;
  }
}
