package io.vaultfs.history;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.PastFiles;
import io.vaultfs.tree.PastVfs;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers questions about the past of one branch. Commits and snapshots are those of all. */
public final class History {
  private final Store store;
  private final ContentStore contents;
  private final VaultHistory common;
  private final Timeline timeline;
  private final Branches branches;
  private final LiveTree live;
  private final Recorder recorder;
  private volatile @Nullable Scan lastScan;

  History(
      CoreServices core, VaultHistory common, Branches branches, LiveTree live, Recorder recorder) {
    this.store = core.store();
    this.contents = core.contents();
    this.common = common;
    this.timeline = common.timeline;
    this.branches = branches;
    this.live = live;
    this.recorder = recorder;
  }

  /**
   * The records behind this branch.
   *
   * @deprecated what it returns is internal, and may change in any release
   */
  @Deprecated
  public LiveTree live() {
    return live;
  }

  Branch branch() {
    return live.branch();
  }

  /** The id of its branch, as in {@link BranchRecord#id}. That of the main tree is 0. */
  public long branchId() {
    return live.branch().id();
  }

  public boolean isMain() {
    return live.branch().isMain();
  }

  public Branches branches() {
    return branches;
  }

  /** For a word that may name either: a snapshot goes before a branch. */
  public boolean namesBranch(String name) {
    return common.snapshots.list().stream().noneMatch(each -> each.name().toString().equals(name))
        && (name.equals(Branches.MAIN) || branches.find(name).isPresent());
  }

  public ChangeLog changeLog() {
    return common.changeLog;
  }

  public Snapshots snapshots() {
    return common.snapshots;
  }

  public Timeline timeline() {
    return timeline;
  }

  /**
   * What records this branch's versions.
   *
   * @deprecated what it returns is internal, and may change in any release
   */
  @Deprecated
  public Recorder recorder() {
    return recorder;
  }

  public PastFiles pastFiles() {
    return common.pastFiles;
  }

  /** Runs work during which nothing else prunes, purges, restores or compares. */
  public <T> T exclusively(Supplier<T> work) {
    return common.lock.hold(work);
  }

  /**
   * What is at a path and what was.
   *
   * @deprecated what it returns is internal; use {@link #typesAt}, {@link #versions} or {@link
   *     #deleted}
   */
  @Deprecated
  public Place place(VaultPath path) {
    return new Place(live.present(), path);
  }

  private PathHistory pathHistory(VaultPath path) {
    return PathHistory.of(live.present(), path);
  }

  /** What has a path now, and then what was deleted there, newest first. */
  public List<FileType> typesAt(VaultPath path) {
    return pathHistory(path).occupants().stream().map(Inode::type).toList();
  }

  /** Whether something has the path now. */
  public boolean isLive(VaultPath path) {
    return pathHistory(path).live().isPresent();
  }

  /** The numbers of the versions of a file that cannot be read. */
  public List<Long> damagedVersions(VaultPath path) {
    return pathHistory(path).chain().damaged();
  }

  /** The versions of a live, moved or deleted file, oldest first. Damaged ones are left out. */
  public List<Version> versions(VaultPath path) {
    return chain(path).versions();
  }

  private SalvagedChain chain(VaultPath path) {
    PathHistory place = pathHistory(path);
    if (place.file().isEmpty()) {
      throw place.occupants().isEmpty() ? unknown(path) : notAFile(path, place.occupants().get(0));
    }
    return place.chain();
  }

  /** Fails with the numbers that there are. */
  public Version version(VaultPath path, long number) {
    SalvagedChain chain = chain(path);
    if (chain.damaged().contains(number)) {
      throw VfsException.damaged(
          "version " + number + " of " + path + " is damaged; run 'vaultfs fsck'");
    }
    List<Version> versions = chain.versions();
    for (Version version : versions) {
      if (version.number() == number) {
        return version;
      }
    }
    String known = "it has none";
    if (!versions.isEmpty()) {
      long first = versions.get(0).number();
      long last = versions.get(versions.size() - 1).number();
      known = first == last ? "it has version " + last : "it has versions " + first + " to " + last;
    }
    throw new VfsException(Reason.NOT_FOUND, path + " has no version " + number + "; " + known);
  }

  /** The state at a time or the nearest earlier one. Fails with the times that are kept. */
  public When.AsOf at(Instant time, ZoneId zone) {
    Moment moment =
        timeline
            .at(time)
            .orElseThrow(
                () ->
                    new VfsException(
                        Reason.NOT_FOUND,
                        "nothing is kept from "
                            + TimeText.format(time, zone)
                            + " or before; the vault goes back to "
                            + TimeText.format(timeline.earliest().time().plusSeconds(1), zone)));
    return new When.AsOf(moment, "at " + TimeText.format(time, zone));
  }

  public When.AsOf snapshot(String name) {
    Snapshot snapshot = common.snapshots.get(name);
    return new When.AsOf(
        new Moment(snapshot.commit(), snapshot.time()), "in snapshot '" + name + "'");
  }

  /** Opens a file for reading as it is or was. */
  public OpenFile open(VaultPath path, When when) {
    return common.pastFiles.open(Ino.ROOT, OpenMode.READ, () -> content(path, when));
  }

  /** What {@link #open} reads. Unless the file is open, pruning may take it at any time. */
  public Content content(VaultPath path, When when) {
    if (when instanceof When.Numbered numbered) {
      return version(path, numbered.number()).content();
    }
    Inode inode =
        when instanceof When.AsOf asOf
            ? live.asOf(asOf.moment().commit()).inode(find(path, asOf))
            : latest(pathHistory(path));
    if (!inode.isFile()) {
      throw notAFile(path, inode);
    }
    return inode.content().stored();
  }

  /** A folder may have had the name after a deleted file. */
  private static Inode latest(PathHistory place) {
    return place
        .live()
        .or(() -> place.occupants().stream().min(Comparator.comparing(inode -> !inode.isFile())))
        .orElseThrow(() -> unknown(place.path()));
  }

  /** The inode that was at a path. */
  public Ino find(VaultPath path, When.AsOf when) {
    Ino ino = live.asOf(when.moment().commit()).lookup(path);
    common.checkKept(when.moment().commit());
    if (ino == null) {
      throw new VfsException(Reason.NOT_FOUND, path + " did not exist " + when.description());
    }
    return ino;
  }

  /** The whole tree as a commit left it. */
  public PastVfs tree(Commit commit) {
    return new PastVfs(live, common.pastFiles, commit, () -> common.checkKept(commit));
  }

  /** Whether someone seems to be reading the tree of this commit. */
  public boolean isBeingRead(Commit commit) {
    return common.isBeingRead(commit);
  }

  /** What differs in {@code to} from {@code from}, by path. Null stands for the present. */
  public List<Difference> diff(When.@Nullable AsOf from, When.@Nullable AsOf to) {
    return diff(from, this, to);
  }

  /** The same, with {@code to} on any branch. */
  public List<Difference> diff(When.@Nullable AsOf from, History other, When.@Nullable AsOf to) {
    return exclusively(
        () -> {
          store.sync();
          BranchState a = state(from);
          BranchState b = other.state(to);
          return TreeDiff.of(a.tree(store), b.tree(store), a.changesTo(b, timeline), contents);
        });
  }

  private BranchState state(When.@Nullable AsOf when) {
    Commit commit = (when == null ? timeline.latest() : when.moment()).commit();
    common.checkKept(commit);
    return new BranchState(live.branch(), commit);
  }

  public DeletedFolders deletedFolders() {
    long generation = recorder.generation();
    Scan scan = lastScan;
    if (scan == null || scan.generation != generation) {
      scan = new Scan(generation, new DeletedFolders(live.present()));
      lastScan = scan;
    }
    return scan.folders;
  }

  /**
   * The deleted files at or below a path, and deleted folders that held nothing, by path. A name
   * whose record is damaged comes as an empty file with the time 0.
   */
  public List<DeletedFile> deleted(VaultPath top) {
    DeletedFolders folders = deletedFolders();
    PathHistory folder = PathHistory.salvaged(live.present(), top);
    if (folder.occupants().isEmpty() && !folder.isDamaged()) {
      throw unknown(top);
    }
    List<DeletedFile> files = new ArrayList<>();
    List<VaultPath> paths = folders.under(top);
    addDeleted(folder, paths.isEmpty(), files);
    for (VaultPath path : paths) {
      folder = folder.to(path);
      for (Name name : folder.vacatedNames(former -> former.kind() == FormerEntry.Kind.DELETED)) {
        addDeleted(folder.child(name), !folders.subfolders(path).contains(name), files);
      }
    }
    files.sort(Comparator.comparing(DeletedFile::path));
    return files;
  }

  private static void addDeleted(PathHistory place, boolean folderToo, List<DeletedFile> files) {
    place.deletions().stream()
        .filter(each -> !each.inode().isDirectory() || (folderToo && place.live().isEmpty()))
        .findFirst()
        .map(
            each ->
                new DeletedFile(
                    place.path(), each.inode().type(), each.inode().content().size(), each.time()))
        .or(
            () ->
                place.isDamaged() && folderToo && place.live().isEmpty()
                    ? Optional.of(new DeletedFile(place.path(), FileType.FILE, 0, Instant.EPOCH))
                    : Optional.empty())
        .ifPresent(files::add);
  }

  /** The error for a path that has nothing now and had nothing that is still kept. */
  public static VfsException unknown(VaultPath path) {
    return new VfsException(
        Reason.NOT_FOUND,
        path + " is not in the vault or among its deleted files; 'vaultfs deleted' lists those");
  }

  private static VfsException notAFile(VaultPath path, Inode inode) {
    return inode.isDirectory()
        ? new VfsException(Reason.IS_A_DIRECTORY, path + " is a folder; name a file in it")
        : new VfsException(Reason.INVALID, path + " is not a regular file");
  }

  private record Scan(long generation, DeletedFolders folders) {}
}
