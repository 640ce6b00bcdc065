package io.vaultfs.fs;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Tells whether a folder, or one above it, has a name that matches. It remembers the folders that
 * it has seen last, so the answer for one of their neighbours does not cost the depth. For one
 * thread.
 */
public final class SubtreeFilter {
  private static final int MAX_FOLDERS = 16_384;

  private final Predicate<Name> matches;
  private final Map<VaultPath, Boolean> known = new LinkedHashMap<>();

  public SubtreeFilter(Predicate<Name> matches) {
    this.matches = matches;
  }

  public boolean covers(VaultPath folder) {
    VaultPath above = folder;
    while (!above.isRoot() && !known.containsKey(above)) {
      above = above.parent();
    }
    boolean covered = known.getOrDefault(above, false);
    remember(above, covered);
    for (VaultPath step : folder.stepsFrom(above)) {
      covered = covered || matches.test(step.name());
      remember(step, covered);
    }
    return covered;
  }

  private void remember(VaultPath folder, boolean covered) {
    // Replaces the key too: an equal path that shares nothing with this one is slow to compare.
    known.remove(folder);
    known.put(folder, covered);
    if (known.size() > MAX_FOLDERS) {
      known.remove(known.keySet().iterator().next());
    }
  }
}
