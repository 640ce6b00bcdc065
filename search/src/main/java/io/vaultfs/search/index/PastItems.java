package io.vaultfs.search.index;

import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.History;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Row;
import io.vaultfs.text.NamePatterns;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The old versions and the deleted files of a vault. Finding them reads all its metadata. */
final class PastItems {
  private final LiveTree live;
  private final History history;
  private final Settings settings;
  private @Nullable Scan last;

  PastItems(LiveTree live, History history, Settings settings) {
    this.live = live;
    this.history = history;
    this.settings = settings;
  }

  /**
   * A content that a path had.
   *
   * @param inode the file with that content and its time
   * @param version null for a deleted file that has no version of this content
   */
  record Past(VaultPath path, Inode inode, @Nullable Long version, boolean deleted) {
    Item item() {
      return Item.of(path.name(), inode);
    }
  }

  /** By the number of their document. {@code onRecord} may throw to end the work. */
  synchronized Map<Long, List<Past>> all(Runnable onRecord) {
    Commit commit = live.store().durable();
    NamePatterns ignored = settings.get(Setting.SEARCH_IGNORE);
    Scan scan = last;
    if (scan == null || !scan.commit.equals(commit) || !scan.ignored.equals(ignored)) {
      scan = new Scan(commit, ignored, new IgnoredPaths(ignored), new HashMap<>());
      addVersions(scan, onRecord);
      addDeleted(scan, onRecord);
      last = scan;
    }
    return scan.found;
  }

  private void addVersions(Scan scan, Runnable onRecord) {
    Tree tree = live.committed().salvaging();
    Locator locator = Locator.everywhere(tree);
    for (Row<Inode> row : tree.rows().all(TreeTables.INODES, tree.branch().key())) {
      onRecord.run();
      List<Version> earlier = earlierVersions(tree, row.value());
      if (!earlier.isEmpty()) {
        for (VaultPath path : locator.paths(TreeTables.inoOf(row.key()), row.value())) {
          earlier.forEach(version -> scan.add(past(path, row.value(), version, false)));
        }
      }
    }
  }

  private void addDeleted(Scan scan, Runnable onRecord) {
    Tree tree = live.present().salvaging();
    Place place = Place.salvaged(live.present(), VaultPath.ROOT);
    for (DeletedFile file : history.deleted(VaultPath.ROOT)) {
      onRecord.run();
      place = place.to(file.path());
      place.deletions().stream()
          .map(Vacancy::inode)
          .filter(inode -> inode.type() == file.type())
          .findFirst()
          .ifPresent(
              inode -> {
                scan.add(new Past(file.path(), inode, currentVersion(tree, inode), true));
                earlierVersions(tree, inode)
                    .forEach(version -> scan.add(past(file.path(), inode, version, true)));
              });
    }
  }

  /** The version that has a file's content, if one does. */
  static @Nullable Long currentVersion(Tree tree, Inode file) {
    Version newest =
        file.isFile() && !file.lineage().unsaved()
            ? Chains.find(tree.rows(), file.lineage().id())
            : null;
    return newest == null || newest.content().size() != file.content().size()
        ? null
        : newest.number();
  }

  private static List<Version> earlierVersions(Tree tree, Inode file) {
    List<Version> versions =
        Chains.oldestFirst(tree.rows(), file.isFile() ? file.lineage().id() : 0);
    return versions.isEmpty() || currentVersion(tree, file) == null
        ? versions
        : versions.subList(0, versions.size() - 1);
  }

  private static Past past(VaultPath path, Inode file, Version version, boolean deleted) {
    return new Past(
        path,
        file.withContent(version.content()).withTimes(Times.all(version.time())),
        version.number(),
        deleted);
  }

  private record Scan(
      Commit commit, NamePatterns ignored, IgnoredPaths paths, Map<Long, List<Past>> found) {
    void add(Past past) {
      if (!paths.covers(past.path, past.inode.isDirectory())) {
        found.computeIfAbsent(past.item().number(), number -> new ArrayList<>(1)).add(past);
      }
    }
  }
}
