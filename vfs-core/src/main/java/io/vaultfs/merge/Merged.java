package io.vaultfs.merge;

import io.vaultfs.history.Difference;
import java.util.List;

/**
 * What a merge did, or would do.
 *
 * @param applied false for a dry run, and if conflicts were left unsettled
 */
public record Merged(
    String branch,
    String into,
    boolean applied,
    List<Difference> changes,
    List<Conflict> conflicts) {}
