package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.PathHistory;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Version;
import io.vaultfs.history.When;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Restores files and folders, and rolls the whole tree back. */
public final class Restorer {
  private final CoreServices core;
  private final Store store;
  private final OpenBranch branch;
  private final LiveTree live;
  private final History history;

  public Restorer(CoreServices core, OpenBranch branch) {
    this.core = core;
    this.store = core.store();
    this.branch = branch;
    this.live = branch.tree();
    this.history = branch.history();
  }

  /**
   * What a restore did.
   *
   * @param changed how many files and folders it made or changed
   */
  public record Restored(VaultPath path, long changed) {}

  /**
   * Puts back what was at {@code from}. A folder is merged into the one that is there: nothing is
   * deleted. With {@link When#LATEST} it undoes the last deletion at or below the path. Durable on
   * return.
   */
  public Restored restore(VaultPath from, When when, VaultPath to, Progress progress) {
    return history.exclusively(
        () -> {
          store.checkWritable();
          // So that there is a state which has all that this replaces, with modes and attributes.
          store.sync();
          Original original = original(from, when);
          boolean intoFolder =
              !to.equals(from) && !original.inode().isDirectory() && isLiveFolder(to);
          VaultPath target = intoFolder ? to.resolve(from.name()) : to;
          Omissions omissions = new Omissions(store);
          Copier copier = new Copier(core, live, omissions, progress);
          try {
            if (original.inode().isDirectory() && isLiveFolder(target)) {
              // Another folder that takes the files in keeps its own mode and attributes.
              boolean takesAttributes = to.equals(from) && original.overwrites();
              Ino folder = branch.at(target).liveIno().orElseThrow();
              copier.fill(new Copier.Folder(folder, takesAttributes), original, target);
            } else {
              Ino parent = folder(target.parent(), when, copier);
              copier.copy(original, new Link(parent, target.name()), target);
            }
          } finally {
            store.sync();
          }
          omissions.checkNone("restored");
          return new Restored(target, copier.changed());
        });
  }

  /**
   * Makes a copy that shares all content, and that shows all at once. As with cp, a folder that is
   * there already takes the copy in. Durable on return.
   *
   * @param when null for the present
   */
  public Restored cloneTo(
      VaultPath from, When.@Nullable AsOf when, VaultPath to, Progress progress) {
    return history.exclusively(
        () -> {
          store.checkWritable();
          store.sync();
          When.AsOf state =
              when != null
                  ? when
                  : new When.AsOf(history.timeline().latest(), "when the command began");
          Original original = original(from, state);
          VaultPath target = isLiveFolder(to) && !from.isRoot() ? to.resolve(from.name()) : to;
          Omissions omissions = new Omissions(store);
          long made = new Cloner(core, branch, original, target, omissions).run(progress);
          store.sync();
          omissions.checkNone("cloned");
          return new Restored(target, made);
        });
  }

  /** Whether what a restore would put back is a folder. */
  public boolean isFolder(VaultPath path, When when) {
    if (when instanceof When.Latest) {
      return branch.at(path).occupants().stream().limit(1).anyMatch(Inode::isDirectory);
    }
    return original(path, when).inode().isDirectory();
  }

  private boolean isLiveFolder(VaultPath path) {
    return branch.at(path).live().filter(Inode::isDirectory).isPresent();
  }

  private Original original(VaultPath path, When when) {
    if (when instanceof When.AsOf asOf) {
      return new Original.InTree(live.asOf(asOf.moment().commit()), history.find(path, asOf));
    }
    PathHistory place = branch.at(path);
    if (when instanceof When.Numbered numbered) {
      // A version is content only. The file keeps its mode, and gets a new time as from any save.
      Version version = history.version(path, numbered.number());
      Inode file = place.file().orElseThrow();
      return new Original.Single(
          place.liveIno().orElse(version.author()), file.written(version.content(), store.now()));
    }
    return DeletedOriginal.find(place, history.deletedFolders(), store)
        .orElseThrow(
            () ->
                place.live().isEmpty()
                    ? History.unknown(path)
                    : new VfsException(
                        Reason.EXISTS,
                        "nothing has been deleted at "
                            + path
                            + "; choose an earlier state with --version, --at or --snapshot"));
  }

  /** The live folder at a path. Those on the way that are gone are made again as they were. */
  private Ino folder(VaultPath path, When when, Copier copier) {
    Tree past = when instanceof When.AsOf asOf ? live.asOf(asOf.moment().commit()) : null;
    PathHistory place = branch.at(VaultPath.ROOT);
    Ino folder = Ino.ROOT;
    Ino then = Ino.ROOT;
    // All are found first, so that a refusal leaves no folder behind.
    List<Inode> missing = new ArrayList<>();
    for (Name name : path.names()) {
      place = place.child(name);
      then = past == null || then == null ? null : past.lookup(new Link(then, name));
      if (place.live().isEmpty()) {
        missing.add(model(place, past == null || then == null ? null : past.inode(then)));
      } else if (place.live().get().isDirectory()) {
        folder = place.liveIno().orElseThrow();
      } else {
        throw new VfsException(
            Reason.NOT_A_DIRECTORY, place.path() + " is not a folder; move it away or use --to");
      }
    }
    List<Name> names = path.names();
    int level = names.size() - missing.size();
    for (Inode model : missing) {
      folder = copier.makeDirectory(model, new Link(folder, names.get(level++)));
    }
    return folder;
  }

  private static Inode model(PathHistory place, @Nullable Inode inPast) {
    return Stream.concat(Stream.ofNullable(inPast), place.occupants().stream())
        .filter(Inode::isDirectory)
        .findFirst()
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.NOT_FOUND,
                    "the folder " + place.path() + " does not exist; make it first"));
  }

  /**
   * Makes the whole tree what it was in a snapshot, in one commit. Returns the snapshot that it
   * takes first, rolling back to which undoes this.
   */
  public Snapshot rollBack(String name, ZoneId zone) {
    return rollBack(name, zone, Progress.NONE);
  }

  /** The same, and tells how far the planning has come. */
  public Snapshot rollBack(String name, ZoneId zone, Progress progress) {
    return history.exclusively(
        () -> {
          store.checkWritable();
          return new Rollback(core, branch, history.snapshots().get(name).commit())
              .run(zone, progress);
        });
  }
}
