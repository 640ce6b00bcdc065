package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.Version;
import io.vaultfs.maintenance.PurgeEntries.Entry;
import io.vaultfs.store.Key;
import io.vaultfs.store.Past;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Decides what a purge of one path removes. A file belongs to the place where it was last: if that
 * is at or below the path, it goes under all its earlier names too. One that has moved out stays,
 * also in the states from before the move, and so do the folders that lead to it there.
 */
final class PurgeScope {
  final PurgeNames names;

  /** A file with a later version has been saved since. */
  final long lastVersion;

  /** The inodes of which no record stays. */
  final Set<Ino> inodes = new HashSet<>();

  /** Folders that leave the tree, and stay in past states for the sake of what moved out. */
  final Set<Ino> emptiedFolders = new HashSet<>();

  /** Names that leave all states, though their file stays under another. */
  final Set<Entry> unlinked = new HashSet<>();

  final Set<Key> formerEntries = new HashSet<>();
  final Set<Long> versions = new HashSet<>();

  private final VaultPath path;
  private final Tree tree;
  private final PurgeEntries past;
  private final PurgeHolders holders;

  /** The inodes whose live names are all at or below the path. */
  private final Set<Ino> liveInodes = new HashSet<>();

  /** The inodes that have one live or deleted name there. */
  private final Set<Ino> named = new HashSet<>();

  /** All that have ever been there, or in the history of a file that has. */
  private final Set<Ino> related = new HashSet<>();

  /** Every entry at or below the path. */
  private final Set<Entry> entries = new HashSet<>();

  private final Set<VaultPath> survivors = new TreeSet<>();

  PurgeScope(LiveTree live, History history, VaultPath path, PurgeJournal journal) {
    this.path = path;
    this.tree = live.present();
    this.lastVersion = Chains.lastId(tree.rows());
    this.past = new PurgeEntries(live, history);
    this.names = new PurgeNames(tree, past, path);
    for (Ino ino : names.links.values()) {
      if (named.add(ino) && tree.links(ino).stream().allMatch(names.links::containsKey)) {
        liveInodes.add(ino);
      }
    }
    formerEntries.addAll(names.formerEntries.keySet());
    names.formerEntries.values().stream()
        .filter(FormerEntry::isDeletion)
        .forEach(v -> named.add(v.ino()));
    named.addAll(journal.inodes());
    this.holders = new PurgeHolders(tree, names.formerEntries.keySet(), liveInodes);
    descend();
    versions.addAll(journal.versions());
    followHistories();
    survivors.addAll(holders.scan(related, versions));
    spareWhatOthersHave();
    chooseUnlinked();
    keepFoldersOfWhatStays();
    addLeftovers();
  }

  /** Takes all that was last seen at the path, or in a folder that is taken. */
  private void descend() {
    Deque<Entry> pending = new ArrayDeque<>(names.entries);
    named.forEach(ino -> take(ino, pending));
    while (!pending.isEmpty()) {
      Entry entry = pending.pop();
      entries.add(entry);
      related.add(entry.ino());
      if (!inodes.contains(entry.ino())
          && !names.carriedOff.contains(entry)
          && past.isLast(entry)) {
        take(entry.ino(), pending);
      }
    }
  }

  private void take(Ino ino, Deque<Entry> pending) {
    related.add(ino);
    if (!holders.has(ino) && inodes.add(ino)) {
      pending.addAll(past.in(ino));
    }
  }

  /** An editor that saves by replacing leaves an inode for each save, under any name. */
  private void followHistories() {
    Set<Ino> earlier = new HashSet<>();
    for (Ino ino : inodes) {
      past.inode(ino).ifPresent(inode -> addChain(inode, earlier));
    }
    for (FormerEntry former : names.formerEntries.values()) {
      if (former.isDeletion()) {
        addChain(former.inode(), earlier);
      }
    }
    for (Past<Inode> was : tree.past().inodes()) {
      Inode inode = was.value();
      if (inode.isFile() && versions.contains(inode.historyRef().id())) {
        earlier.add(Branch.inoOf(was.key()));
      }
    }
    takeEarlierSaves(earlier);
    for (FormerEntry former : names.formerEntries.values()) {
      related.add(former.ino());
      addChain(former.inode(), related);
    }
  }

  /**
   * One that a snapshot shows elsewhere is that path's file, unless a purged file is known to have
   * moved on from that name.
   */
  private void takeEarlierSaves(Set<Ino> earlier) {
    related.addAll(earlier);
    Map<Name, Set<Ino>> movedOff = new HashMap<>();
    for (Row<FormerEntry> row : FormerEntry.of(tree)) {
      Ino ino = row.value().ino();
      if (!row.value().isDeletion() && related.contains(ino)) {
        movedOff.computeIfAbsent(FormerEntry.nameOf(row.key()), name -> new HashSet<>()).add(ino);
      }
    }
    // Newest first, as each hands its names on to the one before.
    for (Ino ino : earlier.stream().sorted(Comparator.reverseOrder()).toList()) {
      if (!holders.has(ino)
          && past.last(ino).stream()
              .filter(this::isInSnapshotElsewhere)
              .allMatch(
                  entry ->
                      movedOff.getOrDefault(entry.link().name(), Set.of()).stream()
                          .anyMatch(
                              mover ->
                                  mover.equals(ino)
                                      || (inodes.contains(mover)
                                          && !past.wasVacantBefore(mover, entry))))) {
        inodes.add(ino);
      }
    }
  }

  /** Adds the id at which the chain was pruned too, since a past inode may still have it. */
  private void addChain(Inode inode, Set<Ino> authors) {
    long id = inode.isFile() ? inode.historyRef().id() : 0;
    while (id != 0 && versions.add(id)) {
      Version version = Chains.find(tree.rows(), id);
      if (version == null) {
        return;
      }
      authors.add(version.author());
      id = version.previous();
    }
  }

  private boolean isInside(Entry entry) {
    return entries.contains(entry) && !names.carriedOff.contains(entry);
  }

  private boolean isInSnapshotElsewhere(Entry entry) {
    return !isInside(entry) && past.lastSnapshot(entry).isPresent();
  }

  private void spareWhatOthersHave() {
    for (Ino ino : List.copyOf(inodes)) {
      Optional<Inode> inode = past.inode(ino);
      if (inode.filter(Inode::isDirectory).isPresent()) {
        continue;
      }
      List<Entry> hardLinks = past.of(ino).stream().filter(this::isHardLinkInSnapshot).toList();
      boolean isOthersPast =
          holders.hasAuthor(ino)
              || inode.filter(file -> holders.hasVersion(file.historyRef().id())).isPresent();
      if (!hardLinks.isEmpty()) {
        inodes.remove(ino);
        named.add(ino);
        hardLinks.forEach(link -> past.pastPaths(link).forEach(survivors::add));
      } else if (isOthersPast && !liveInodes.contains(ino)) {
        inodes.remove(ino);
      }
    }
    // What a moved file replaced is an earlier save of it, even if no version says so any more.
    Deque<Entry> moved = new ArrayDeque<>(entries.stream().filter(this::hasMovedOut).toList());
    while (!moved.isEmpty()) {
      Entry later = moved.pop();
      for (Entry entry : past.at(later.link())) {
        if (entry.died() == later.born()
            && !named.contains(entry.ino())
            && !past.isDirectory(entry.ino())
            && inodes.remove(entry.ino())) {
          moved.push(entry);
        }
      }
    }
  }

  private boolean isHardLinkInSnapshot(Entry entry) {
    return !isInside(entry)
        && past.snapshots(entry).anyMatch(state -> state.links(entry.ino()).size() > 1);
  }

  private boolean hasMovedOut(Entry entry) {
    return !inodes.contains(entry.ino()) && !named.contains(entry.ino());
  }

  /**
   * A file that moved off the path itself is an earlier version of the one that took its place, as
   * when an editor keeps a backup. So that name goes too.
   */
  private void chooseUnlinked() {
    boolean wasFilledAgain = !named.isEmpty() || !inodes.isEmpty();
    for (Entry entry : entries) {
      if (!inodes.contains(entry.ino())
          && isInside(entry)
          && !past.isDirectory(entry.ino())
          && (named.contains(entry.ino()) || (wasFilledAgain && names.entries.contains(entry)))) {
        unlinked.add(entry);
      }
    }
  }

  private Stream<Entry> stayingEntries() {
    return entries.stream()
        .filter(entry -> !inodes.contains(entry.ino()) && !emptiedFolders.contains(entry.ino()))
        .filter(entry -> !unlinked.contains(entry) && past.lastState(entry).isPresent());
  }

  private void keepFoldersOfWhatStays() {
    Deque<Entry> pending = new ArrayDeque<>(stayingEntries().toList());
    while (!pending.isEmpty()) {
      Ino folder = pending.pop().directory();
      if (inodes.remove(folder)) {
        emptiedFolders.add(folder);
        pending.addAll(past.of(folder));
      }
    }
  }

  /** What the files left under names they had before, such as an editor's temporary one. */
  private void addLeftovers() {
    Rows rows = tree.rows();
    for (Version version : Chains.all(rows)) {
      if (inodes.contains(version.author())) {
        versions.add(version.id());
      }
    }
    versions.removeIf(id -> holders.hasVersion(id) || Chains.find(rows, id) == null);
    for (Row<FormerEntry> row : FormerEntry.of(tree)) {
      if (leaves(row.value().ino())) {
        formerEntries.add(row.key());
      }
    }
  }

  /** Whether the inode is neither live nor deleted after the purge. */
  boolean leaves(Ino ino) {
    return inodes.contains(ino) || emptiedFolders.contains(ino) || liveInodes.contains(ino);
  }

  Set<Ino> leaving() {
    Set<Ino> all = new HashSet<>(inodes);
    all.addAll(emptiedFolders);
    all.addAll(liveInodes);
    return all;
  }

  boolean isDirectory(Ino ino) {
    return past.isDirectory(ino);
  }

  boolean isEmpty() {
    return related.isEmpty() && formerEntries.isEmpty();
  }

  Purged describe() {
    Set<VaultPath> elsewhere = new TreeSet<>(survivors);
    Set<VaultPath> remains = new TreeSet<>();
    Set<VaultPath> earlierNames = new TreeSet<>();
    stayingEntries().forEach(entry -> past.pastPaths(entry).forEach(remains::add));
    for (Ino ino : related) {
      if (inodes.contains(ino)) {
        describeEarlierNames(ino, earlierNames, elsewhere);
      } else if (!leaves(ino) && !holders.has(ino)) {
        past.of(ino).stream()
            .filter(entry -> !isInside(entry))
            .forEach(entry -> past.pastPaths(entry).forEach(elsewhere::add));
      }
    }
    elsewhere.removeIf(other -> other.startsWith(path));
    earlierNames.removeIf(other -> other.startsWith(path));
    // A merged version has a copy among the others.
    long saves =
        versions.stream()
            .map(id -> Chains.find(tree.rows(), id))
            .filter(version -> version != null && !version.merged())
            .count();
    return new Purged(
        leaving().size(),
        saves,
        List.copyOf(elsewhere),
        List.copyOf(remains),
        List.copyOf(earlierNames),
        fingerprint());
  }

  /**
   * What had such a name before the file may be an earlier save of it, and only a user can tell.
   */
  private void describeEarlierNames(Ino ino, Set<VaultPath> earlierNames, Set<VaultPath> left) {
    for (Entry entry : past.of(ino)) {
      if (leaves(entry.directory())) {
        continue;
      }
      past.lastSnapshot(entry)
          .flatMap(state -> PurgeEntries.path(state, entry.link()))
          .ifPresent(earlierNames::add);
      for (Entry before : past.at(entry.link())) {
        if (before.died() <= entry.born()
            && !related.contains(before.ino())
            && !holders.has(before.ino())
            && !past.isDirectory(before.ino())
            && past.isLast(before)) {
          past.pastPaths(before).forEach(left::add);
        }
      }
    }
  }

  private Hash fingerprint() {
    MessageDigest digest = Hash.newDigest();
    Stream.of(
            leaving().stream().map(Ino::value),
            names.links.values().stream().map(Ino::value),
            versions.stream())
        .forEach(
            numbers -> {
              numbers.sorted().forEach(number -> digest.update(Key.EMPTY.number(number).bytes()));
              digest.update((byte) 0);
            });
    return Hash.digest(digest.digest());
  }
}
