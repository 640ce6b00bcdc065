package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.History;
import io.vaultfs.history.Place;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Version;
import io.vaultfs.history.When;
import io.vaultfs.support.Progress;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Restores files and folders, and rolls the whole tree back. */
public final class Restorer {
  private final LiveTree live;
  private final History history;

  public Restorer(LiveTree live, History history) {
    this.live = live;
    this.history = history;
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
          live.store().checkWritable();
          Original original = original(from, when);
          boolean intoFolder =
              !to.equals(from) && !original.inode().isDirectory() && isLiveFolder(to);
          VaultPath target = intoFolder ? to.resolve(from.name()) : to;
          Copier copier = new Copier(live, history.recorder(), progress);
          if (target.isRoot()) {
            if (original.inode().isDirectory()) {
              copier.fill(original, Ino.ROOT, target, false);
            }
          } else {
            Ino parent = folder(target.parent(), when, copier);
            copier.copy(original, new Link(parent, target.name()), target);
          }
          live.store().sync();
          checkNoneBlocked(copier.blocked());
          return new Restored(target, copier.changed());
        });
  }

  /**
   * Makes a copy that shares all content, in one commit. As with cp, a folder that is there already
   * takes the copy in. Durable on return.
   *
   * @param when null for the present
   */
  public Restored cloneTo(
      VaultPath from, When.@Nullable AsOf when, VaultPath to, Progress progress) {
    return history.exclusively(
        () -> {
          live.store().sync();
          When.AsOf state =
              when != null
                  ? when
                  : new When.AsOf(history.timeline().latest(), "when the command began");
          Cloner cloner =
              new Cloner(
                  live,
                  history.recorder(),
                  live.asOf(state.moment().commit()),
                  history.find(from, state),
                  progress);
          VaultPath target = isLiveFolder(to) && !from.isRoot() ? to.resolve(from.name()) : to;
          long made = live.write(tree -> cloner.writeTo(tree, vacantLink(tree, target)));
          live.store().sync();
          return new Restored(target, made);
        });
  }

  private static Link vacantLink(Tree tree, VaultPath path) {
    Ino folder = tree.lookup(path.parent());
    if (folder == null) {
      throw new VfsException(
          Reason.NOT_FOUND, "the folder " + path.parent() + " does not exist; make it first");
    }
    if (tree.lookup(path) != null) {
      throw new VfsException(Reason.EXISTS, path + " exists; choose another name");
    }
    return new Link(folder, path.name());
  }

  private static void checkNoneBlocked(List<VaultPath> blocked) {
    if (!blocked.isEmpty()) {
      throw new VfsException(
          Reason.EXISTS,
          blocked.get(0)
              + (blocked.size() == 1 ? "" : " (and " + (blocked.size() - 1) + " more)")
              + " was not restored, as a file and a folder cannot replace each other;"
              + " move what has the name away, or use --to");
    }
  }

  private boolean isLiveFolder(VaultPath path) {
    return history.place(path).live().filter(Inode::isDirectory).isPresent();
  }

  private Original original(VaultPath path, When when) {
    if (when instanceof When.AsOf asOf) {
      return new Original.InTree(live.asOf(asOf.moment().commit()), history.find(path, asOf));
    }
    Place place = history.place(path);
    if (when instanceof When.Numbered numbered) {
      // A version is content only. The file keeps its mode, and gets a new time as from any save.
      Version version = history.version(path, numbered.number());
      Inode file = place.file().orElseThrow();
      return new Original.Single(
          place.liveIno().orElse(version.author()),
          file.written(version.content(), live.store().now()));
    }
    return DeletedOriginal.find(place, history.deletedFolders())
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

  /** The live folder at a path. One that is gone is made again as it was. */
  private Ino folder(VaultPath path, When when, Copier copier) {
    Place place = history.place(path);
    if (place.live().isPresent()) {
      if (!place.live().get().isDirectory()) {
        throw new VfsException(
            Reason.NOT_A_DIRECTORY, path + " is not a folder; move it away or use --to");
      }
      return place.liveIno().orElseThrow();
    }
    Stream<Inode> models = place.occupants().stream();
    if (when instanceof When.AsOf asOf) {
      Tree past = live.asOf(asOf.moment().commit());
      models = Stream.concat(Stream.ofNullable(past.lookup(path)).map(past::inode), models);
    }
    Inode model =
        models
            .filter(Inode::isDirectory)
            .findFirst()
            .orElseThrow(
                () ->
                    new VfsException(
                        Reason.NOT_FOUND, "the folder " + path + " does not exist; make it first"));
    return copier.makeDirectory(model, new Link(folder(path.parent(), when, copier), path.name()));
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
          live.store().checkWritable();
          return new Rollback(live, history, history.snapshots().get(name).commit())
              .run("before-rollback-" + TimeText.formatForName(live.store().now(), zone), progress);
        });
  }
}
