package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.FolderReader;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What is at a path and what was: the live inode, if any, and the former entries under that name.
 */
public class PathHistory {
  private static final Logger LOG = LoggerFactory.getLogger(PathHistory.class);

  private final Tree tree;

  /** Whether a damaged record is left out. If not, it fails the call. */
  private final boolean salvages;

  private final @Nullable PathHistory above;
  private final VaultPath path;
  private final @Nullable Ino ino;
  private final @Nullable Inode inode;
  private final List<Row<FormerEntry>> formerEntries = new ArrayList<>();
  private final Set<Long> folderIds = new LinkedHashSet<>();

  /** The highest id or inode number of a folder here or above. A higher one closes no circle. */
  private long highestId;

  private boolean damaged;

  PathHistory(Tree whole, boolean salvages, @Nullable PathHistory above, VaultPath path) {
    this.tree = whole;
    this.salvages = salvages;
    this.above = above;
    this.path = path;
    Tree source = salvages ? whole.salvaging(this::noteDamage) : whole;
    Ino found = Ino.ROOT;
    if (above != null) {
      highestId = above.highestId;
      for (long folderId : above.folderIds) {
        source
            .rows()
            .all(FormerEntry.TABLE, FormerEntry.prefix(whole.branch(), folderId, path.name()))
            .forEach(formerEntries::add);
      }
      formerEntries.sort(
          Comparator.comparing(row -> row.value().time(), Comparator.reverseOrder()));
      found = above.ino == null ? null : source.lookup(new Link(above.ino, path.name()));
    }
    this.inode = found == null || isAbove(found) ? null : source.find(found);
    this.ino = inode == null ? null : found;
    damaged |= found != null && inode == null;
    if (ino != null && inode != null && inode.isDirectory()) {
      highestId = Math.max(highestId, ino.value());
      addFolder(FormerEntry.folderId(ino, inode));
    }
    for (Row<FormerEntry> row : formerEntries) {
      if (row.value().isDeletion() && row.value().inode().isDirectory()) {
        addDeletedFolder(row.value().folderId());
      }
    }
    if (damaged && salvages) {
      LOG.warn("{} has a damaged record; run 'vaultfs fsck'", path);
    }
  }

  private void noteDamage(Table<?> table, Key key) {
    damaged = true;
    if (table.equals(FormerEntry.TABLE)) {
      FormerEntryKey.of(key)
          .filter(FormerEntryKey::isOfFolder)
          .ifPresent(parts -> addDeletedFolder(parts.slot()));
    }
  }

  private void addFolder(long id) {
    folderIds.add(id);
    highestId = Math.max(highestId, id);
  }

  /** A folder that seems to be inside itself is empty there, so that every walk down ends. */
  private void addDeletedFolder(long id) {
    if (!isAbove(id, place -> place.folderIds.contains(id))) {
      addFolder(id);
    }
  }

  private boolean isAbove(Ino other) {
    return isAbove(other.value(), place -> other.equals(place.ino));
  }

  private boolean isAbove(long id, Predicate<PathHistory> hasIt) {
    for (PathHistory at = above; at != null && id <= at.highestId; at = at.above) {
      if (hasIt.test(at)) {
        return true;
      }
    }
    return false;
  }

  /** Follows a path through live and deleted folders alike. */
  public static PathHistory of(Tree tree, VaultPath path) {
    return new PathHistory(tree, false, null, VaultPath.ROOT).to(path);
  }

  /**
   * The same without damaged records, here and at the places that are reached from here. It is for
   * showing what is left, never for deciding what can go.
   */
  public static PathHistory salvaged(Tree tree, VaultPath path) {
    return new PathHistory(tree, true, null, VaultPath.ROOT).to(path);
  }

  /**
   * Another place, at the cost of the steps up and down to it. The folders above both are not read
   * again.
   */
  public PathHistory to(VaultPath other) {
    VaultPath shared = other.sharedWith(path);
    PathHistory place = this;
    while (place.above != null && place.path.depth() > shared.depth()) {
      place = place.above;
    }
    for (VaultPath step : other.stepsFrom(shared)) {
      place = new PathHistory(tree, salvages, place, step);
    }
    return place;
  }

  public PathHistory child(Name name) {
    return new PathHistory(tree, salvages, this, path.resolve(name));
  }

  /** Whether something that has or had this name is left out, since it cannot be read. */
  public boolean isDamaged() {
    return damaged;
  }

  /** Whether a folder is or was here, even one whose record cannot be read. */
  public boolean hasFolder() {
    return !folderIds.isEmpty();
  }

  public VaultPath path() {
    return path;
  }

  public Optional<Ino> liveIno() {
    return Optional.ofNullable(ino);
  }

  public Optional<Inode> live() {
    return Optional.ofNullable(inode);
  }

  /** Newest first. */
  public List<Row<FormerEntry>> formerEntries() {
    return formerEntries;
  }

  /** What was deleted here, newest first. */
  public List<FormerEntry> deletions() {
    return formerEntries.stream().map(Row::value).filter(FormerEntry::isDeletion).toList();
  }

  /** The live inode and then the deleted ones. */
  public List<Inode> occupants() {
    return Stream.concat(live().stream(), deletions().stream().map(FormerEntry::inode)).toList();
  }

  /** The file whose versions are this name's: the live one, or else the last to have the name. */
  public Optional<Inode> file() {
    return Stream.concat(live().stream(), formerEntries.stream().map(row -> row.value().inode()))
        .filter(Inode::isFile)
        .findFirst();
  }

  public List<Version> versions() {
    return salvages
        ? chain().versions()
        : file()
            .map(file -> Chains.oldestFirst(tree.rows(), file.historyRef().id()))
            .orElse(List.of());
  }

  /** The versions that can be read, and the numbers of those that cannot. */
  public SalvagedChain chain() {
    Ino holder =
        formerEntries.stream()
            .map(Row::value)
            .filter(each -> each.inode().isFile() && live().filter(Inode::isFile).isEmpty())
            .map(FormerEntry::ino)
            .findFirst()
            .or(this::liveIno)
            .orElse(Ino.ROOT);
    SalvagedChain chain = SalvagedChain.of(tree.rows(), newestVersion(), holder);
    for (long number : chain.damaged()) {
      LOG.warn("Version {} of {} is damaged; run 'vaultfs fsck'", number, path);
    }
    return chain;
  }

  private long newestVersion() {
    return file().map(file -> file.historyRef().id()).orElse(0L);
  }

  public Optional<Version> version(long number) {
    boolean[] broken = {false};
    Rows rows = salvages ? tree.rows().salvaging((table, key) -> broken[0] = true) : tree.rows();
    Version version = Chains.find(rows, newestVersion());
    while (version != null && version.number() > number) {
      version = Chains.find(rows, version.previous());
    }
    return (broken[0] ? versions().stream() : Stream.ofNullable(version))
        .filter(found -> found.number() == number)
        .findFirst();
  }

  /**
   * The names that have been given up in the folders here, in ways that pass the filter. At a
   * salvaged place, the name of a damaged record is among them.
   */
  public NavigableSet<Name> vacatedNames(Predicate<FormerEntry> filter) {
    NavigableSet<Name> names = new TreeSet<>();
    Consumer<Key> add =
        salvages
            ? key -> FormerEntryKey.of(key).ifPresent(parts -> names.add(parts.name()))
            : key -> names.add(FormerEntry.nameOf(key));
    Rows rows = salvages ? tree.rows().salvaging((table, key) -> add.accept(key)) : tree.rows();
    for (long folderId : folderIds) {
      for (Row<FormerEntry> row :
          rows.all(FormerEntry.TABLE, FormerEntry.prefix(tree.branch(), folderId))) {
        if (filter.test(row.value())) {
          add.accept(row.key());
        }
      }
    }
    return names;
  }

  /** The names in the live folder here, with those that are damaged. */
  public List<Name> liveNames() {
    return ino == null
        ? List.of()
        : new FolderReader(tree, ino)
            .page(0, Integer.MAX_VALUE).stream().map(FolderReader.Entry::name).toList();
  }

  public void forEachLiveChild(Consumer<Child> action) {
    if (ino != null) {
      tree.forEachChild(ino, action);
    }
  }
}
