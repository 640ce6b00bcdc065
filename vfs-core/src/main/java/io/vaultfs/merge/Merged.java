package io.vaultfs.merge;

import io.vaultfs.fs.Name;
import io.vaultfs.history.Difference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a merge did, or would do.
 *
 * @param applied false for a dry run, and if conflicts were left unsettled
 * @param snapshot the one that it has made, to keep a repository that it has replaced
 */
public record Merged(
    String branch,
    String into,
    boolean applied,
    List<Difference> changes,
    List<Conflict> conflicts,
    @Nullable Name snapshot) {
  /** A merge that has made no snapshot. */
  public Merged(
      String branch,
      String into,
      boolean applied,
      List<Difference> changes,
      List<Conflict> conflicts) {
    this(branch, into, applied, changes, conflicts, null);
  }

  Merged keptIn(Name made) {
    return new Merged(branch, into, applied, changes, conflicts, made);
  }
}
