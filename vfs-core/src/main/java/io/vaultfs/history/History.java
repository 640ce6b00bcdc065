package io.vaultfs.history;

import io.vaultfs.cluster.JobLock;
import io.vaultfs.content.Content;
import io.vaultfs.content.ExtentFormat;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.support.Cache;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.tree.PastFiles;
import io.vaultfs.tree.PastVfs;
import java.time.Duration;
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
  /** Background pruning spares a past state for this long after it was last read. */
  private static final Duration LEASE = Duration.ofMinutes(10);

  private static final int MAX_LEASES = 1024;

  private final LiveTree live;
  private final Recorder recorder;
  private final Timeline timeline;
  private final Snapshots snapshots;
  private final PastFiles pastFiles;
  private final ChangeLog changeLog;
  private final Branches branches;
  private final Cache<Commit, Long> lastRead;

  /** Held to remove history, and to act on history that must not go meanwhile. */
  private final JobLock lock;

  private volatile @Nullable Scan lastScan;
  private volatile @Nullable Visit lastVisit;

  /** Of the main branch. */
  public History(LiveTree live, Recorder recorder) {
    this.live = live;
    this.recorder = recorder;
    this.timeline = Timeline.start(live.store());
    this.snapshots = new Snapshots(live.store(), timeline);
    this.pastFiles = new PastFiles(live.store(), live.contents());
    this.changeLog = new ChangeLog(live.store());
    this.lastRead = Cache.counting(MAX_LEASES);
    this.lock = new JobLock("history", live.cluster());
    live.cluster()
        .ifPresent(
            cluster ->
                cluster
                    .rollCall()
                    .reportContents(
                        () ->
                            pastFiles.openContent().stream()
                                .map(content -> Key.wrap(ExtentFormat.encodeRoot(content)))
                                .toList()));
    this.branches = new Branches(this, live.store());
  }

  private History(History main, LiveTree live, Recorder recorder) {
    this.live = live;
    this.recorder = recorder;
    this.timeline = main.timeline;
    this.snapshots = main.snapshots;
    this.pastFiles = main.pastFiles;
    this.changeLog = main.changeLog;
    this.lastRead = main.lastRead;
    this.lock = main.lock;
    this.branches = main.branches;
  }

  History on(Branch branch) {
    OpenInodes open = new OpenInodes(live.cluster().isPresent());
    Recorder own = recorder.withOpen(open);
    LiveTree tree =
        new LiveTree(
            live.store(), live.cluster(), branch, live.contents(), live.space(), open, own);
    tree.start();
    return new History(this, tree, own);
  }

  public LiveTree live() {
    return live;
  }

  public Branches branches() {
    return branches;
  }

  /** For a word that may name either: a snapshot goes before a branch. */
  public boolean namesBranch(String name) {
    return snapshots.list().stream().noneMatch(each -> each.name().toString().equals(name))
        && (name.equals(Branches.MAIN) || branches.find(name).isPresent());
  }

  public ChangeLog changeLog() {
    return changeLog;
  }

  public Snapshots snapshots() {
    return snapshots;
  }

  public Timeline timeline() {
    return timeline;
  }

  public Recorder recorder() {
    return recorder;
  }

  public PastFiles pastFiles() {
    return pastFiles;
  }

  /** Runs work during which nothing else prunes, purges, restores or compares. */
  public <T> T exclusively(Supplier<T> work) {
    return lock.hold(work);
  }

  public Place place(VaultPath path) {
    return Place.of(live.present(), path);
  }

  /**
   * See {@link Place#salvaged}. While the vault does not change, it costs only the way from the
   * place that was asked for last.
   */
  public Place shownPlace(VaultPath path) {
    long generation = live.store().generation();
    Visit last = lastVisit;
    Place place =
        last != null && last.generation == generation
            ? last.place.to(path)
            : Place.salvaged(live.present(), path);
    lastVisit = new Visit(generation, place);
    return place;
  }

  /** The versions of a live, moved or deleted file, oldest first. Damaged ones are left out. */
  public List<Version> versions(VaultPath path) {
    return chain(path).versions();
  }

  private SalvagedChain chain(VaultPath path) {
    Place place = place(path);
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
    Snapshot snapshot = snapshots.get(name);
    return new When.AsOf(
        new Moment(snapshot.commit(), snapshot.time()), "in snapshot '" + name + "'");
  }

  /** Opens a file for reading as it is or was. */
  public OpenFile open(VaultPath path, When when) {
    return pastFiles.open(Ino.ROOT, OpenMode.READ, () -> content(path, when));
  }

  /** What {@link #open} reads. Unless the file is open, pruning may take it at any time. */
  public Content content(VaultPath path, When when) {
    if (when instanceof When.Numbered numbered) {
      return version(path, numbered.number()).content();
    }
    Inode inode =
        when instanceof When.AsOf asOf
            ? live.asOf(asOf.moment().commit()).inode(find(path, asOf))
            : latest(place(path));
    if (!inode.isFile()) {
      throw notAFile(path, inode);
    }
    return inode.content().stored();
  }

  /** A folder may have had the name after a deleted file. */
  private static Inode latest(Place place) {
    return place
        .live()
        .or(() -> place.occupants().stream().min(Comparator.comparing(inode -> !inode.isFile())))
        .orElseThrow(() -> unknown(place.path()));
  }

  /** The inode that was at a path. */
  public Ino find(VaultPath path, When.AsOf when) {
    Ino ino = live.asOf(when.moment().commit()).lookup(path);
    checkKept(when.moment().commit());
    if (ino == null) {
      throw new VfsException(Reason.NOT_FOUND, path + " did not exist " + when.description());
    }
    return ino;
  }

  /** The whole tree as a commit left it. */
  public PastVfs tree(Commit commit) {
    return new PastVfs(live, pastFiles, commit, () -> checkKept(commit));
  }

  private void checkKept(Commit commit) {
    lastRead.put(commit, live.store().clock().uptimeNanos());
    if (!timeline.isKept(commit)) {
      throw new VfsException(Reason.STALE, "that state has just been pruned");
    }
  }

  /** Whether someone seems to be reading the tree of this commit. */
  public boolean isBeingRead(Commit commit) {
    Long nanos = lastRead.get(commit);
    return nanos != null && live.store().clock().uptimeNanos() - nanos < LEASE.toNanos();
  }

  /** What differs in {@code to} from {@code from}, by path. Null stands for the present. */
  public List<Difference> diff(When.@Nullable AsOf from, When.@Nullable AsOf to) {
    return diff(from, this, to);
  }

  /** The same, with {@code to} on any branch. */
  public List<Difference> diff(When.@Nullable AsOf from, History other, When.@Nullable AsOf to) {
    return exclusively(
        () -> {
          live.store().sync();
          State a = state(from);
          State b = other.state(to);
          return TreeDiff.of(
              a.tree(live.store()),
              b.tree(live.store()),
              a.changesTo(b, timeline),
              live.contents());
        });
  }

  private State state(When.@Nullable AsOf when) {
    Commit commit = (when == null ? timeline.latest() : when.moment()).commit();
    checkKept(commit);
    return new State(live.branch(), commit);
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
    Place folder = Place.salvaged(live.present(), top);
    if (folder.occupants().isEmpty() && !folder.isDamaged()) {
      throw unknown(top);
    }
    List<DeletedFile> files = new ArrayList<>();
    List<VaultPath> paths = folders.under(top);
    addDeleted(folder, paths.isEmpty(), files);
    for (VaultPath path : paths) {
      folder = folder.to(path);
      for (Name name : folder.vacatedNames(vacancy -> vacancy.kind() == Vacancy.Kind.DELETED)) {
        addDeleted(folder.child(name), !folders.subfolders(path).contains(name), files);
      }
    }
    files.sort(Comparator.comparing(DeletedFile::path));
    return files;
  }

  private static void addDeleted(Place place, boolean folderToo, List<DeletedFile> files) {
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

  private record Visit(long generation, Place place) {}
}
