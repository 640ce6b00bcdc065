package io.vaultfs.check;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Chains;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.PathHistory;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Past;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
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

  private final OpenBranch branch;
  private final ContentVerifier verifier;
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
      OpenBranch branch,
      ContentVerifier verifier,
      BiConsumer<Findings.Cause, List<Affected>> onFault) {
    this.tree = tree;
    this.rows = tree.rows();
    this.seenVersions = seenVersions;
    this.branch = branch;
    this.verifier = verifier;
    this.onFault = onFault;
    this.locator = Locator.everywhere(tree);
  }

  void run() {
    for (InodeRow row : tree.inodes()) {
      checkWithVersions(row.inode(), Affected.Where.LIVE, () -> locator.paths(row.ino()));
    }
    for (Row<FormerEntry> row : FormerEntry.of(tree)) {
      if (row.value().isDeletion()) {
        checkWithVersions(
            row.value().inode(), Affected.Where.DELETED, () -> deletedPath(row.key()));
      }
    }
    for (Version version : tree.branch().isMain() ? Chains.all(rows) : List.<Version>of()) {
      if (!seenVersions.contains(version.id()) && !version.merged()) {
        checkVersion(version, () -> locator.paths(version.author()));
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
          inode.historyRef().id(),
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
    Timeline.all(rows).forEach(moment -> kept.add(moment.commit()));
    List<Snapshot> snapshots = Snapshots.list(rows);
    for (Past<Inode> past : tree.past().inodes()) {
      Ino ino = Branch.inoOf(past.key());
      Content content = past.value().content();
      Commit first = kept.ceiling(new Commit(past.born()));
      if (first != null && past.visibleAt(first) && !verifier.faults(content.stored()).isEmpty()) {
        List<Snapshot> holders =
            snapshots.stream().filter(each -> past.visibleAt(each.commit())).toList();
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
    Set<Findings.Cause> faults = verifier.faults(content.stored());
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
      return Locator.everywhere(branch.tree().asOf(commit)).paths(ino);
    } catch (VfsException damagedRecordOnTheWay) {
      return List.of();
    }
  }

  private List<VaultPath> deletedPath(Key former) {
    if (deletedPaths == null) {
      deletedPaths = new HashMap<>();
      try {
        PathHistory place = PathHistory.salvaged(branch.tree().present(), VaultPath.ROOT);
        for (DeletedFile file : branch.history().deleted(VaultPath.ROOT)) {
          place = place.to(file.path());
          for (Row<FormerEntry> row : place.formerEntries()) {
            deletedPaths.put(row.key(), file.path());
          }
        }
      } catch (VfsException damagedRecordOnTheWay) {
        // That record is a finding of its own, and the files are reported without a path.
      }
    }
    return Stream.ofNullable(deletedPaths.get(former)).toList();
  }
}
