package io.vaultfs.maintenance;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.History;
import io.vaultfs.store.Commit;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.PastTree;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads the entries that the main tree has, together with those that it had. */
final class PurgeEntries {
  private static final long ALIVE = Long.MAX_VALUE;

  private final LiveTree live;
  private final Tree tree;
  private final NavigableSet<Long> kept = new TreeSet<>();
  private final NavigableSet<Long> snapshots = new TreeSet<>();

  /** A name that is saved by replacing has many inodes, and each of them asks for it. */
  private final Map<Link, List<Entry>> byLink = new HashMap<>();

  /** A name that an inode had from one commit up to another. A live one's birth is given as 0. */
  record Entry(Link link, Ino ino, long born, long died) {
    boolean isLive() {
      return died == ALIVE;
    }

    Ino directory() {
      return link.directory();
    }
  }

  PurgeEntries(LiveTree live, History history) {
    this.live = live;
    this.tree = live.present();
    history.timeline().all().forEach(moment -> kept.add(moment.commit().number()));
    history.snapshots().list().forEach(snapshot -> snapshots.add(snapshot.commit().number()));
  }

  List<Entry> of(Ino ino) {
    List<Entry> entries = new ArrayList<>();
    tree.links(ino).forEach(link -> entries.add(new Entry(link, ino, 0, ALIVE)));
    return withPast(entries, tree.past().namesOf(ino));
  }

  List<Entry> in(Ino directory) {
    List<Entry> entries = new ArrayList<>();
    tree.forEachChild(
        directory,
        child -> entries.add(new Entry(new Link(directory, child.name()), child.ino(), 0, ALIVE)));
    return withPast(entries, tree.past().entriesIn(directory));
  }

  List<Entry> at(Link link) {
    return byLink.computeIfAbsent(link, this::read);
  }

  private List<Entry> read(Link link) {
    Ino ino = tree.lookup(link);
    return withPast(
        ino == null ? List.of() : List.of(new Entry(link, ino, 0, ALIVE)),
        tree.past().entriesAt(link));
  }

  private static List<Entry> withPast(List<Entry> live, List<PastTree.Entry> past) {
    return Stream.concat(
            live.stream(),
            past.stream().map(was -> new Entry(was.link(), was.ino(), was.born(), was.died())))
        .toList();
  }

  /** Where an inode is, or was last seen. */
  List<Entry> last(Ino ino) {
    List<Entry> entries = of(ino);
    long end = entries.stream().mapToLong(Entry::died).max().orElse(0);
    return entries.stream().filter(entry -> entry.died == end).toList();
  }

  boolean isLast(Entry entry) {
    return entry.isLive() || last(entry.ino).contains(entry);
  }

  /** The inode as it is, or last was. */
  Optional<Inode> inode(Ino ino) {
    return Optional.ofNullable(tree.find(ino)).or(() -> tree.past().lastStateOf(ino));
  }

  boolean isDirectory(Ino ino) {
    return inode(ino).filter(Inode::isDirectory).isPresent();
  }

  /** The last state that is kept and shows the entry. */
  Optional<Tree> lastState(Entry entry) {
    return lastOf(kept, entry);
  }

  Optional<Tree> lastSnapshot(Entry entry) {
    return lastOf(snapshots, entry);
  }

  /** The states of all snapshots that show the entry. */
  Stream<Tree> snapshots(Entry entry) {
    return snapshots.subSet(entry.born, entry.died).stream()
        .map(commit -> live.asOf(new Commit(commit)))
        .filter(past -> shows(past, entry));
  }

  private Optional<Tree> lastOf(NavigableSet<Long> commits, Entry entry) {
    return Optional.ofNullable(commits.lower(entry.died))
        .filter(commit -> commit >= entry.born)
        .map(commit -> live.asOf(new Commit(commit)))
        .filter(past -> shows(past, entry));
  }

  private static boolean shows(Tree past, Entry entry) {
    return entry.ino.equals(past.lookup(entry.link));
  }

  /** Whether a kept state shows that an entry had been deleted before a file was made. */
  boolean wasVacantBefore(Ino file, Entry entry) {
    Long next = kept.ceiling(entry.died);
    Tree state = next == null ? null : live.asOf(new Commit(next));
    return state != null
        && state.lookup(entry.link) == null
        && state.find(file) == null
        && !of(file).isEmpty();
  }

  /** Whether a state is kept from one commit up to another. */
  boolean isAnyKept(long from, long to) {
    return from < to && !kept.subSet(from, to).isEmpty();
  }

  /** The paths by which a user finds a past entry: those in snapshots, or else its last. */
  List<VaultPath> pastPaths(Entry entry) {
    Stream<Tree> states =
        lastSnapshot(entry).isPresent() ? snapshots(entry) : lastState(entry).stream();
    return states.flatMap(past -> path(past, entry.link).stream()).distinct().toList();
  }

  static Optional<VaultPath> path(Tree state, Link link) {
    return state.path(link.directory()).map(folder -> folder.resolve(link.name()));
  }
}
