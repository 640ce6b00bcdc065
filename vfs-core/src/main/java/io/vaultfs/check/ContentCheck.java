package io.vaultfs.check;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chains;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.History;
import io.vaultfs.history.Place;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Goes through all that has content, and names each file and version that cannot be read. */
final class ContentCheck {
  private final Tree tree;
  private final Rows rows;

  private final History history;
  private final Verdicts verdicts;
  private final BiConsumer<Findings.Cause, List<Affected>> onFault;
  private final Locator locator;
  private final LongSet seenVersions;

  /** Versions that are sound with all before them. Many files can share one long history. */
  private final LongSet soundChains = new LongSet();

  private @Nullable Map<Key, VaultPath> deletedPaths;

  /** The checks of all branches share {@code seenVersions}. That of the main one comes last. */
  ContentCheck(
      Tree tree,
      LongSet seenVersions,
      History history,
      Verdicts verdicts,
      BiConsumer<Findings.Cause, List<Affected>> onFault) {
    this.tree = tree;
    this.rows = tree.rows();
    this.seenVersions = seenVersions;
    this.history = history;
    this.verdicts = verdicts;
    this.onFault = onFault;
    this.locator = Locator.everywhere(tree);
  }

  void run() {
    for (Row<Inode> row : rows.all(TreeTables.INODES, tree.branch().key())) {
      checkWithVersions(
          row.value(), Affected.Where.LIVE, () -> locator.paths(TreeTables.inoOf(row.key())));
    }
    for (Row<Vacancy> row : rows.all(Vacancy.TABLE, tree.branch().key())) {
      if (row.value().isDeletion()) {
        checkWithVersions(
            row.value().inode(), Affected.Where.DELETED, () -> deletedPath(row.key()));
      }
    }
    for (Row<Version> row :
        tree.branch().isMain() ? rows.all(Version.TABLE, Key.EMPTY) : List.<Row<Version>>of()) {
      if (!seenVersions.contains(row.value().id()) && !row.value().merged()) {
        checkVersion(row.value(), () -> locator.paths(row.value().author()));
      }
    }
    checkPastStates();
  }

  private void checkWithVersions(
      Inode inode, Affected.Where where, Supplier<List<VaultPath>> paths) {
    if (inode.isFile()) {
      check(inode.content(), paths, path -> Affected.at(path, where));
      List<Long> sound = new ArrayList<>();
      Chains.walk(
          rows,
          inode.lineage().id(),
          version -> {
            if (soundChains.contains(version.id())) {
              return false;
            }
            seenVersions.add(version.id());
            sound.add(version.id());
            if (!checkVersion(version, paths)) {
              sound.clear();
            }
            return true;
          });
      sound.forEach(soundChains::add);
    }
  }

  private boolean checkVersion(Version version, Supplier<List<VaultPath>> paths) {
    return check(
        version.content(),
        paths,
        path -> new Affected(path, Affected.Where.VERSION, version.number(), null));
  }

  private void checkPastStates() {
    NavigableSet<Commit> kept = new TreeSet<>();
    rows.all(Timeline.MOMENTS, Key.EMPTY)
        .forEach(row -> kept.add(new Commit(row.key().parse().number())));
    List<Snapshot> snapshots = Snapshots.list(rows);
    Key prefix = TreeTables.INODES.historyPrefix().append(tree.branch().key());
    for (Row<PastRecord> row : rows.all(PastRecord.TABLE, prefix)) {
      Ino ino = TreeTables.inoOf(PastRecord.originalKey(TreeTables.INODES, row.key()));
      Content content = TreeTables.INODES.decode(row.value().stored()).content();
      Commit first = kept.ceiling(new Commit(row.value().born()));
      if (first != null
          && row.value().visibleAt(first)
          && !verdicts.faults(content.stored()).isEmpty()) {
        List<Snapshot> holders =
            snapshots.stream().filter(each -> row.value().visibleAt(each.commit())).toList();
        if (holders.isEmpty()) {
          check(
              content, () -> pastPaths(first, ino), path -> Affected.at(path, Affected.Where.PAST));
        }
        for (Snapshot snapshot : holders) {
          check(
              content,
              () -> pastPaths(snapshot.commit(), ino),
              path ->
                  new Affected(path, Affected.Where.SNAPSHOT, null, snapshot.name().toString()));
        }
      }
    }
  }

  /** Returns whether the content is sound. */
  private boolean check(
      Content content,
      Supplier<List<VaultPath>> paths,
      Function<@Nullable VaultPath, Affected> describe) {
    Set<Findings.Cause> faults = verdicts.faults(content.stored());
    if (!faults.isEmpty()) {
      List<VaultPath> found = paths.get();
      List<Affected> affected =
          found.isEmpty() ? List.of(describe.apply(null)) : found.stream().map(describe).toList();
      faults.forEach(cause -> onFault.accept(cause, affected));
    }
    return faults.isEmpty();
  }

  private List<VaultPath> pastPaths(Commit commit, Ino ino) {
    try {
      return Locator.everywhere(history.live().asOf(commit)).paths(ino);
    } catch (VfsException damagedRecordOnTheWay) {
      return List.of();
    }
  }

  private List<VaultPath> deletedPath(Key vacancy) {
    if (deletedPaths == null) {
      deletedPaths = new HashMap<>();
      try {
        Place place = Place.salvaged(history.live().present(), VaultPath.ROOT);
        for (DeletedFile file : history.deleted(VaultPath.ROOT)) {
          place = place.to(file.path());
          for (Row<Vacancy> row : place.vacancies()) {
            deletedPaths.put(row.key(), file.path());
          }
        }
      } catch (VfsException damagedRecordOnTheWay) {
        // That record is a finding of its own, and the files are reported without a path.
      }
    }
    return Stream.ofNullable(deletedPaths.get(vacancy)).toList();
  }
}
