package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.feed.PastFile;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Commit;
import io.vaultfs.text.NamePatterns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The old versions and the deleted files of a branch, as of its last commit. */
final class PastItems {
  private final ChangeFeed feed;
  private final Settings settings;
  private @Nullable Scan last;

  private record Scan(Commit commit, NamePatterns ignored, Map<Long, List<PastFile>> found) {}

  PastItems(ChangeFeed feed, Settings settings) {
    this.feed = feed;
    this.settings = settings;
  }

  static Item itemOf(PastFile past) {
    return Item.of(past.path().name(), past.file());
  }

  /** By the number of their document. {@code onRecord} may throw to end the work. */
  synchronized Map<Long, List<PastFile>> all(Runnable onRecord) {
    Commit commit = feed.durable();
    NamePatterns ignored = settings.get(Setting.SEARCH_IGNORE);
    if (last == null || !last.commit.equals(commit) || !last.ignored.equals(ignored)) {
      IgnoredPaths paths = new IgnoredPaths(ignored);
      Map<Long, List<PastFile>> found = new HashMap<>();
      feed.forEachPastFile(
          onRecord,
          past -> {
            if (!paths.covers(past.path(), past.file().isDirectory())) {
              found.computeIfAbsent(itemOf(past).number(), number -> new ArrayList<>(1)).add(past);
            }
          });
      last = new Scan(commit, ignored, found);
    }
    return last.found;
  }
}
