package io.vaultfs.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.testing.Drive;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Makes each system call on the vault and then on its model. One that the model says is impossible
 * is left out, so that any line of a script can run without the lines before it.
 */
final class Editor {
  private final World world;
  private final TreeModel tree;
  private final Vfs vfs;
  private final Drive drive;

  Editor(World world) {
    this.world = world;
    this.tree = world.tree();
    this.vfs = world.vault().on(world.branch()).vfs();
    this.drive = new Drive(vfs);
  }

  /** Makes a folder with those above it, and returns whether it is there. */
  boolean makeFolders(String path) {
    if (!path.equals("/") && !tree.live.containsKey(path) && makeFolders(Paths.parent(path))) {
      drive.mkdir(path);
      put(List.of(path), Entry.FOLDER);
    }
    return tree.isFolder(path);
  }

  private boolean isVacant(String path) {
    return !tree.live.containsKey(path) && makeFolders(Paths.parent(path));
  }

  void write(String path, Bytes bytes) {
    change(path, OpenMode.TRUNCATE, bytes);
  }

  void append(String path, Bytes bytes) {
    change(path, OpenMode.WRITE, bytes);
  }

  private void change(String path, OpenMode mode, Bytes more) {
    if (isVacant(path)) {
      vfs.create(drive.link(path), NewFile.file(Drive.ACCESS));
      tree.live.put(path, Entry.NEW_FILE);
      inheritTags(path);
    }
    if (!tree.isFile(path)) {
      return;
    }
    List<String> names = namesOf(path);
    try (OpenFile file = drive.open(path, mode)) {
      if (mode == OpenMode.TRUNCATE) {
        put(names, entry(path).withBytes(Bytes.EMPTY));
      }
      Bytes whole = world.willWrite(entry(path).bytes().plus(more));
      file.append(ByteBuffer.wrap(more.toArray()));
      put(names, entry(path).withBytes(whole));
      world.model().work.add(whole);
    }
    names.forEach(tree::saved);
    world.notePossibleState();
  }

  void move(String from, String to) {
    boolean replaces = tree.isFile(from) && tree.isFile(to) && !namesOf(from).contains(to);
    if (tree.live.containsKey(from) && !Paths.isWithin(to, from) && (replaces || isVacant(to))) {
      drive.move(from, to);
      tree.move(from, to);
      if (tree.isFile(to)) {
        // Hard links share one history.
        namesOf(to).stream()
            .filter(name -> !name.equals(to))
            .forEach(name -> tree.addToPast(name, tree.pastOf(to)));
      }
      inheritTags(to);
    }
  }

  /** As {@code rm -r}. */
  void remove(String top) {
    List<String> paths = new ArrayList<>(tree.within(top));
    Collections.reverse(paths);
    for (String path : paths) {
      Time.Stamp now = world.machine.time.stamp();
      drive.remove(path);
      tree.remove(path, now);
      world.notePossibleState();
    }
  }

  void link(String existing, String path) {
    if (tree.isFile(existing) && isVacant(path)) {
      vfs.link(drive.stat(existing).ino(), drive.link(path));
      tree.addToPast(path, tree.pastOf(existing));
      tree.addToPast(existing, tree.pastOf(path));
      tree.live.put(path, entry(existing));
      inheritTags(path);
    }
  }

  void symlink(String target, String path) {
    if (isVacant(path)) {
      vfs.create(drive.link(path), NewFile.symlink(target, 1000, 1000));
      put(List.of(path), new Entry(FileType.SYMLINK, new Bytes(target), 0777, ""));
    }
  }

  void chmod(String path, int mode) {
    if (tree.isFile(path)) {
      vfs.change(drive.stat(path).ino(), AttributeChange.ofMode(mode));
      put(namesOf(path), entry(path).withMode(mode));
    }
  }

  void tag(String path, String tags) {
    if (tree.isFile(path)) {
      vfs.setXattr(
          drive.stat(path).ino(), Views.TAGS, tags.getBytes(UTF_8), XattrMode.CREATE_OR_REPLACE);
      put(namesOf(path), entry(path).withTags(tags));
    }
  }

  /** A file's hard links, itself included. */
  List<String> namesOf(String path) {
    Attributes file = drive.stat(path);
    return file.links() == 1
        ? List.of(path)
        : tree.paths(entry(path)::equals).stream()
            .filter(other -> drive.stat(other).ino().equals(file.ino()))
            .toList();
  }

  /** A file without tags may get those of the file whose name it takes. */
  private void inheritTags(String path) {
    if (tree.isFile(path) && entry(path).tags().isEmpty()) {
      put(namesOf(path), entry(path).withTags(Views.tags(vfs, drive.stat(path).ino())));
    } else {
      world.notePossibleState();
    }
  }

  private Entry entry(String path) {
    return requireNonNull(tree.live.get(path));
  }

  private void put(List<String> paths, Entry entry) {
    paths.forEach(path -> tree.live.put(path, entry));
    world.notePossibleState();
  }
}
