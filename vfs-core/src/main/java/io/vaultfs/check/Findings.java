package io.vaultfs.check;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the findings of one pass, with their repairs. */
final class Findings {
  private final Map<Cause, Set<Affected>> affected;
  private final Map<Cause, Runnable> repairs;
  private final @Nullable String branch;

  Findings() {
    this(new LinkedHashMap<>(), new LinkedHashMap<>(), null);
  }

  private Findings(
      Map<Cause, Set<Affected>> affected, Map<Cause, Runnable> repairs, @Nullable String branch) {
    this.affected = affected;
    this.repairs = repairs;
    this.branch = branch;
  }

  /** The same findings, for a check that adds those of a branch. */
  Findings onBranch(String name) {
    return new Findings(affected, repairs, name);
  }

  /** Findings with the same cause are one. */
  record Cause(Fault kind, String detail) {}

  /** A repair runs later, on the present, and must make sure that it is still called for. */
  void add(Fault kind, String detail, Collection<Affected> files, @Nullable Runnable repair) {
    Cause cause =
        new Cause(kind, branch == null ? detail : "in the branch '" + branch + "', " + detail);
    Set<Affected> known = affected.computeIfAbsent(cause, key -> new LinkedHashSet<>());
    files.forEach(file -> known.add(file.onBranch(branch)));
    if (repair != null) {
      repairs.put(cause, repair);
    }
  }

  boolean has(Finding finding) {
    return affected.containsKey(new Cause(finding.kind(), finding.detail()));
  }

  List<Finding> list() {
    return affected.entrySet().stream()
        .map(
            each ->
                new Finding(
                    each.getKey().kind,
                    each.getKey().detail,
                    List.copyOf(each.getValue()),
                    repairs.containsKey(each.getKey()),
                    false))
        .sorted(Comparator.comparing(Finding::kind))
        .toList();
  }

  /** Runs the repairs of the earliest kind that has some not yet tried, and returns that kind. */
  Optional<Fault> repairEarliest(Set<Cause> tried) {
    Optional<Fault> kind =
        repairs.keySet().stream()
            .filter(cause -> !tried.contains(cause))
            .map(Cause::kind)
            .min(Comparator.naturalOrder());
    repairs.forEach(
        (cause, repair) -> {
          if (kind.equals(Optional.of(cause.kind)) && tried.add(cause)) {
            repair.run();
          }
        });
    return kind;
  }
}
