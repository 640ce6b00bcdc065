package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Child;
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

/** What is at a path and what was: the live inode, if any, and the vacancies under that name. */
public final class Place {
  private final Tree tree;
  private final VaultPath path;
  private final @Nullable Ino ino;
  private final @Nullable Inode inode;
  private final List<Row<Vacancy>> vacancies;

  private Place(Tree tree, VaultPath path, @Nullable Ino ino, List<Row<Vacancy>> vacancies) {
    this.tree = tree;
    this.path = path;
    this.inode = ino == null ? null : tree.find(ino);
    this.ino = inode == null ? null : ino;
    this.vacancies = vacancies;
  }

  /** Follows a path through live and deleted folders alike. */
  public static Place of(Tree tree, VaultPath path) {
    Place place = new Place(tree, VaultPath.ROOT, Ino.ROOT, List.of());
    for (Name name : path.names()) {
      place = place.child(name);
    }
    return place;
  }

  public Place child(Name name) {
    List<Row<Vacancy>> found = new ArrayList<>();
    for (long folderId : folderIds()) {
      tree.rows()
          .all(Vacancy.TABLE, Vacancy.prefix(tree.branch(), folderId, name))
          .forEach(found::add);
    }
    found.sort(Comparator.comparing(row -> row.value().time(), Comparator.reverseOrder()));
    Ino child = ino == null ? null : tree.lookup(new Link(ino, name));
    return new Place(tree, path.resolve(name), child, found);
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
  public List<Row<Vacancy>> vacancies() {
    return vacancies;
  }

  /** What was deleted here, newest first. */
  public List<Vacancy> deletions() {
    return vacancies.stream().map(Row::value).filter(Vacancy::isDeletion).toList();
  }

  /** The live inode and then the deleted ones. */
  public List<Inode> occupants() {
    return Stream.concat(live().stream(), deletions().stream().map(Vacancy::inode)).toList();
  }

  /** The file whose versions are this name's: the live one, or else the last to have the name. */
  public Optional<Inode> file() {
    return Stream.concat(live().stream(), vacancies.stream().map(row -> row.value().inode()))
        .filter(Inode::isFile)
        .findFirst();
  }

  public List<Version> versions() {
    return file()
        .map(file -> Chains.oldestFirst(tree.rows(), file.lineage().id()))
        .orElse(List.of());
  }

  public Optional<Version> version(long number) {
    Version version = Chains.find(tree.rows(), file().map(file -> file.lineage().id()).orElse(0L));
    while (version != null && version.number() > number) {
      version = Chains.find(tree.rows(), version.previous());
    }
    return Optional.ofNullable(version).filter(found -> found.number() == number);
  }

  private Set<Long> folderIds() {
    Set<Long> ids = new LinkedHashSet<>();
    if (ino != null && inode != null && inode.isDirectory()) {
      ids.add(Vacancy.folderId(ino, inode));
    }
    for (Row<Vacancy> row : vacancies) {
      if (row.value().isDeletion() && row.value().inode().isDirectory()) {
        ids.add(row.value().folderId());
      }
    }
    return ids;
  }

  /** The names that have been given up in the folders here, in ways that pass the filter. */
  public NavigableSet<Name> vacatedNames(Predicate<Vacancy> filter) {
    NavigableSet<Name> names = new TreeSet<>();
    for (long folderId : folderIds()) {
      for (Row<Vacancy> row :
          tree.rows().all(Vacancy.TABLE, Vacancy.prefix(tree.branch(), folderId))) {
        if (filter.test(row.value())) {
          names.add(Vacancy.nameOf(row.key()));
        }
      }
    }
    return names;
  }

  public void forEachLiveChild(Consumer<Child> action) {
    if (ino != null) {
      tree.forEachChild(ino, action);
    }
  }
}
