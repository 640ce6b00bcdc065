package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.History;
import io.vaultfs.history.Moment;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * Finds all that a purge of one path removes: what is at or below the path, what was in any kept
 * state, and the earlier names and inodes of those files. What has moved out and lives on
 * elsewhere, if only in another file's history, is left.
 */
final class PurgeScope {
  /** Live names, each before the folder that holds it. */
  final List<Link> links = new ArrayList<>();

  /** The commits in which the path led through each link. */
  final Map<Link, NavigableSet<Long>> pastLinks = new HashMap<>();

  final Set<Ino> inodes = new HashSet<>();
  final Set<Key> vacancies = new HashSet<>();
  final Set<Long> versions = new HashSet<>();
  final Set<VaultPath> survivors = new TreeSet<>();

  private final Tree tree;
  private final Rows rows;
  private final Set<Ino> liveInodes = new HashSet<>();
  private final Set<Long> chains = new HashSet<>();

  PurgeScope(LiveTree live, History history, VaultPath path) {
    this.tree = live.present();
    this.rows = tree.rows();
    collect(history.place(path));
    Set<Link> names = new HashSet<>(links);
    for (Ino ino : List.copyOf(liveInodes)) {
      for (Link link : tree.links(ino)) {
        if (!names.contains(link)) {
          liveInodes.remove(ino);
          tree.path(link.directory()).ifPresent(up -> survivors.add(up.resolve(link.name())));
        }
      }
    }
    LongSet heldVersions = new LongSet();
    LongSet heldInodes = new LongSet();
    markHeldElsewhere(heldVersions, heldInodes);
    for (Moment moment : history.timeline().all()) {
      notePast(live.asOf(moment.commit()), moment.commit(), path);
    }
    for (long chain : chains) {
      Chains.walk(rows, chain, each -> !heldVersions.contains(each.id()) && take(each));
    }
    for (Ino ino : List.copyOf(inodes)) {
      if (heldInodes.contains(ino.value()) && !liveInodes.contains(ino)) {
        inodes.remove(ino);
        tree.path(ino).filter(other -> !other.startsWith(path)).ifPresent(survivors::add);
      }
    }

    addPastChildren(heldInodes);
    addLeftovers(heldVersions);
  }

  private void notePast(Tree past, Commit commit, VaultPath path) {
    Ino ino = past.lookup(path);
    if (ino != null) {
      inodes.add(ino);
      Link link = new Link(requireNonNull(past.lookup(path.parent())), path.name());
      pastLinks.computeIfAbsent(link, key -> new TreeSet<>()).add(commit.number());
    }
  }

  private boolean take(Version version) {
    inodes.add(version.author());
    return versions.add(version.id());
  }

  private void collect(Place place) {
    Set<Name> names = place.vacatedNames(vacancy -> true);
    place.forEachLiveChild(child -> names.add(child.name()));
    for (Name name : names) {
      collect(place.child(name));
    }
    for (Row<Vacancy> row : place.vacancies()) {
      vacancies.add(row.key());
      note(row.value().ino(), row.value().inode());
    }
    if (place.live().isPresent()) {
      Ino ino = place.liveIno().orElseThrow();
      note(ino, place.live().get());
      liveInodes.add(ino);
      links.add(new Link(requireNonNull(tree.lookup(place.path().parent())), place.path().name()));
    }
  }

  private void note(Ino ino, Inode inode) {
    inodes.add(ino);
    if (inode.isFile()) {
      chains.add(inode.lineage().id());
    }
  }

  private void markHeldElsewhere(LongSet heldVersions, LongSet heldInodes) {
    BiConsumer<Ino, Inode> hold =
        (ino, inode) -> {
          heldInodes.add(ino.value());
          Chains.walk(
              rows,
              inode.isFile() ? inode.lineage().id() : 0,
              version -> {
                heldInodes.add(version.author().value());
                return heldVersions.add(version.id());
              });
        };
    for (Row<Inode> row : rows.all(TreeTables.INODES, tree.branch().key())) {
      if (row.value().links() > 0 && !liveInodes.contains(TreeTables.inoOf(row.key()))) {
        hold.accept(TreeTables.inoOf(row.key()), row.value());
      }
    }
    for (Row<Vacancy> row : rows.all(Vacancy.TABLE, tree.branch().key())) {
      // A deleted hard link of a live file that is purged is the same file, and goes with it.
      if (row.value().isDeletion()
          && !vacancies.contains(row.key())
          && !liveInodes.contains(row.value().ino())) {
        hold.accept(row.value().ino(), row.value().inode());
      }
    }
  }

  private void addPastChildren(LongSet heldInodes) {
    Table<Long> dentries = TreeTables.DENTRIES;
    Deque<Ino> queue = new ArrayDeque<>(inodes);
    while (!queue.isEmpty()) {
      Key prefix = dentries.historyPrefix().append(TreeTables.inodeKey(tree.branch(), queue.pop()));
      for (Row<PastRecord> row : rows.all(PastRecord.TABLE, prefix)) {
        Ino child = new Ino(dentries.decode(row.value().stored()));
        if (!heldInodes.contains(child.value()) && inodes.add(child)) {
          queue.add(child);
        }
      }
    }
  }

  /** What the files left under names they had before, such as an editor's temporary one. */
  private void addLeftovers(LongSet heldVersions) {
    for (Row<Version> row : rows.all(Version.TABLE, Key.EMPTY)) {
      if (inodes.contains(row.value().author()) && !heldVersions.contains(row.value().id())) {
        versions.add(row.value().id());
      }
    }
    for (Row<Vacancy> row : rows.all(Vacancy.TABLE, tree.branch().key())) {
      if (inodes.contains(row.value().ino())) {
        vacancies.add(row.key());
      }
    }
  }

  /** How many saves the versions stand for. A merged one has a copy among the others. */
  long saves() {
    return versions.stream()
        .map(id -> Chains.find(rows, id))
        .filter(version -> version != null && !version.merged())
        .count();
  }

  boolean isEmpty() {
    return links.isEmpty() && pastLinks.isEmpty() && inodes.isEmpty() && vacancies.isEmpty();
  }
}
