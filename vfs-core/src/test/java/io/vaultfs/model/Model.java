package io.vaultfs.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.testing.Drive;
import io.vaultfs.tree.TagList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A file system as plainly as it can be written. A refusal is a {@link VfsException}. */
final class Model {
  final Node root;

  Model() {
    this(new Node(FileType.DIRECTORY, 0755));
  }

  private Model(Node root) {
    this.root = root;
  }

  /** One inode. */
  static final class Node {
    final FileType type;
    final Map<String, Node> children = new TreeMap<>();
    final Map<String, String> xattrs = new TreeMap<>();
    int mode;
    byte[] bytes = {};
    BitSet data = new BitSet();
    Ino ino = Ino.ROOT;

    Node(FileType type, int mode) {
      this.type = type;
      this.mode = mode;
    }

    boolean isDirectory() {
      return type == FileType.DIRECTORY;
    }

    void resize(int size) {
      data.clear(Math.min(size, bytes.length), bytes.length);
      bytes = Arrays.copyOf(bytes, size);
    }

    /** {@code isData} says which of the new bytes are not holes. */
    void write(int offset, byte[] part, BitSet isData) {
      if (part.length > 0) {
        resize(Math.max(bytes.length, offset + part.length));
        System.arraycopy(part, 0, bytes, offset, part.length);
        IntStream.range(0, part.length).forEach(i -> data.set(offset + i, isData.get(i)));
      }
    }

    Node copy(Map<Node, Node> copies) {
      Node copy = copies.get(this);
      if (copy == null) {
        copy = new Node(type, mode);
        copies.put(this, copy);
        copy.xattrs.putAll(xattrs);
        copy.bytes = bytes.clone();
        copy.data = (BitSet) data.clone();
        copy.ino = ino;
        for (Map.Entry<String, Node> child : children.entrySet()) {
          copy.children.put(child.getKey(), child.getValue().copy(copies));
        }
      }
      return copy;
    }

    boolean holds(Node other) {
      return this == other || children.values().stream().anyMatch(child -> child.holds(other));
    }
  }

  /** A name in a directory. */
  record Slot(Node directory, String name) {
    Node get() {
      return directory.children.get(name);
    }

    Link link() {
      return new Link(directory.ino, Name.of(name));
    }
  }

  /** What a file system holds now. */
  static Model of(Vfs vfs) {
    return new Model(read(vfs, Ino.ROOT, new HashMap<>()));
  }

  private static Node read(Vfs vfs, Ino ino, Map<Ino, Node> known) {
    if (known.containsKey(ino)) {
      return known.get(ino);
    }
    Attributes found = vfs.attributes(ino);
    Node node = new Node(found.type(), found.access().mode());
    known.put(ino, node);
    node.ino = ino;
    node.xattrs.putAll(xattrsOf(vfs, ino));
    if (node.isDirectory()) {
      vfs.list(ino, 0, 1000)
          .forEach(
              entry ->
                  node.children.put(
                      entry.name().toString(), read(vfs, entry.attributes().ino(), known)));
    } else if (node.type == FileType.FILE) {
      try (OpenFile file = vfs.open(ino, OpenMode.READ)) {
        node.bytes = Drive.readAll(file);
        for (int at = 0; node.data.cardinality() < found.dataBytes(); at = node.data.length()) {
          int start = (int) file.seekData(at);
          node.data.set(start, (int) file.seekHole(start));
        }
      }
    }
    return node;
  }

  private static Map<String, String> xattrsOf(Vfs vfs, Ino ino) {
    Map<String, String> xattrs = new TreeMap<>();
    for (String name : vfs.listXattrs(ino)) {
      xattrs.put(name, new String(vfs.getXattr(ino, name).orElseThrow(), UTF_8));
    }
    xattrs.remove(TagList.ATTRIBUTE);
    return xattrs;
  }

  /** All but inode numbers and holes. */
  List<String> describe() {
    Map<String, Node> paths = paths();
    List<String> lines = new ArrayList<>();
    paths.forEach(
        (path, node) ->
            lines.add(
                path
                    + " "
                    + List.of(
                        node.type,
                        node.mode,
                        node.xattrs,
                        Arrays.hashCode(node.bytes),
                        Collections.frequency(paths.values(), node))));
    return lines;
  }

  Model copy() {
    return new Model(root.copy(new HashMap<>()));
  }

  /** Every path with its node, parents first. The root's path is empty. */
  Map<String, Node> paths() {
    Map<String, Node> paths = new LinkedHashMap<>();
    collect("", root, paths);
    return paths;
  }

  private static void collect(String path, Node node, Map<String, Node> paths) {
    paths.put(path, node);
    node.children.forEach((name, child) -> collect(path + "/" + name, child, paths));
  }

  void add(Slot slot, Node node) {
    refuseIf(slot.get() != null, Reason.EXISTS);
    slot.directory.children.put(slot.name, node);
  }

  void link(Slot slot, Node node) {
    refuseIf(slot.get() == null && node.isDirectory(), Reason.NOT_PERMITTED);
    add(slot, node);
  }

  void remove(Slot slot, boolean directory) {
    refuseIf(slot.get() == null, Reason.NOT_FOUND);
    checkRemovable(slot.get(), directory);
    slot.directory.children.remove(slot.name);
  }

  private static void checkRemovable(Node node, boolean directory) {
    refuseIf(
        node.isDirectory() != directory,
        directory ? Reason.NOT_A_DIRECTORY : Reason.IS_A_DIRECTORY);
    refuseIf(!node.children.isEmpty(), Reason.NOT_EMPTY);
  }

  void rename(Slot from, Slot to, RenameMode mode) {
    Node moved = from.get();
    Node other = to.get();
    refuseIf(moved == null || (mode == RenameMode.EXCHANGE && other == null), Reason.NOT_FOUND);
    refuseIf(mode == RenameMode.NO_REPLACE && other != null, Reason.EXISTS);
    if (moved == other) {
      return;
    }
    refuseIf(moved.holds(to.directory), Reason.INVALID);
    if (mode == RenameMode.EXCHANGE) {
      refuseIf(other.holds(from.directory), Reason.INVALID);
      from.directory.children.put(from.name, other);
    } else {
      if (other != null) {
        checkRemovable(other, moved.isDirectory());
      }
      from.directory.children.remove(from.name);
    }
    to.directory.children.put(to.name, moved);
  }

  private static void refuseIf(boolean condition, Reason reason) {
    if (condition) {
      throw new VfsException(reason, "refused by the model");
    }
  }

  /** Checks that a file system holds exactly this tree. */
  void assertMatches(Vfs vfs) {
    Drive drive = new Drive(vfs);
    Map<String, Node> paths = paths();
    paths.forEach(
        (path, node) -> {
          Attributes found = drive.stat(path);
          long links =
              node.isDirectory()
                  ? 2 + node.children.values().stream().filter(Node::isDirectory).count()
                  : Collections.frequency(paths.values(), node);
          assertThat(
                  List.of(found.ino(), found.type(), found.access().mode(), (long) found.links()))
              .as(path)
              .isEqualTo(List.of(node.ino, node.type, node.mode, links));
          assertThat(xattrsOf(vfs, node.ino)).as(path).isEqualTo(node.xattrs);
          if (node.isDirectory()) {
            assertThat(drive.list(path)).as(path).isEqualTo(List.copyOf(node.children.keySet()));
          } else if (node.type == FileType.FILE) {
            assertThat(drive.read(path)).as(path).isEqualTo(node.bytes);
            assertThat(found.dataBytes()).as(path).isEqualTo(node.data.cardinality());
          }
        });
  }
}
