package io.vaultfs.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.model.Model.Node;
import io.vaultfs.model.Model.Slot;
import io.vaultfs.testing.Drive;
import io.vaultfs.tree.TagList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** Applies random file operations to a file system and to a model, and compares their answers. */
final class RandomWork {
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "é", "a b");
  private static final int MAX_FILE_BYTES = 20_000;
  private static final int MAX_PATHS = 40;

  private final Random random;
  private final Model model;
  private final Vfs vfs;
  private final List<Handle> handles = new ArrayList<>();

  RandomWork(Random random, Model model, Vfs vfs) {
    this.random = random;
    this.model = model;
    this.vfs = vfs;
  }

  private static final class Handle {
    final Node node;
    final OpenFile file;
    int position;

    Handle(Node node, OpenFile file) {
      this.node = node;
      this.file = file;
    }
  }

  void step() {
    int choice = random.nextInt(20);
    switch (choice) {
      case 0, 1, 2 -> create();
      case 3 -> link();
      case 4, 5 -> remove();
      case 6, 7 -> rename();
      case 8 -> changeAttributes();
      case 9, 10 -> openOrClose();
      default -> {
        if (!handles.isEmpty()) {
          useFile(pick(handles), choice - 11);
        }
      }
    }
  }

  void closeAll() {
    handles.forEach(handle -> handle.file.close());
    handles.clear();
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private List<Node> nodes(Predicate<Node> filter) {
    return model.paths().values().stream().filter(filter).toList();
  }

  private Slot slot() {
    return new Slot(pick(nodes(Node::isDirectory)), pick(NAMES));
  }

  private static void both(Runnable onModel, Runnable onVault) {
    assertThat(outcome(onVault)).isEqualTo(outcome(onModel));
  }

  private static String outcome(Runnable action) {
    try {
      action.run();
      return "done";
    } catch (VfsException e) {
      if (e.reason() == Reason.IO_ERROR) {
        throw e;
      }
      return e.reason().name();
    }
  }

  private void create() {
    if (model.paths().size() < MAX_PATHS) {
      Slot slot = slot();
      FileType type =
          pick(List.of(FileType.FILE, FileType.FILE, FileType.DIRECTORY, FileType.FIFO));
      Node node = new Node(type, 0644);
      both(
          () -> model.add(slot, node),
          () -> node.ino = vfs.create(slot.link(), new NewFile(type, Drive.ACCESS, 0, "")).ino());
    }
  }

  private void link() {
    Slot slot = slot();
    Node node = pick(nodes(any -> true));
    both(() -> model.link(slot, node), () -> vfs.link(node.ino, slot.link()));
  }

  private void remove() {
    Slot slot = slot();
    if (random.nextInt(3) == 0) {
      both(() -> model.remove(slot, true), () -> vfs.removeDirectory(slot.link()));
    } else {
      both(() -> model.remove(slot, false), () -> vfs.unlink(slot.link()));
    }
  }

  private void rename() {
    Slot from = slot();
    Slot to = slot();
    RenameMode mode = pick(List.of(RenameMode.values()));
    both(() -> model.rename(from, to, mode), () -> vfs.rename(from.link(), to.link(), mode));
  }

  private void changeAttributes() {
    Node node = pick(nodes(any -> true));
    node.mode = random.nextInt(01000);
    vfs.change(node.ino, AttributeChange.ofMode(node.mode));
    // Tags pass from file to file, which the model leaves to TagsTest. Here fsck checks their
    // index.
    byte[] tags = (pick(NAMES) + "," + pick(NAMES)).getBytes(UTF_8);
    vfs.setXattr(node.ino, TagList.ATTRIBUTE, tags, XattrMode.CREATE_OR_REPLACE);
    String name = "trusted." + pick(NAMES);
    if (node.xattrs.remove(name) != null) {
      vfs.removeXattr(node.ino, name);
    } else {
      node.xattrs.put(name, pick(NAMES));
      vfs.setXattr(node.ino, name, node.xattrs.get(name).getBytes(UTF_8), XattrMode.CREATE);
    }
  }

  private void openOrClose() {
    List<Node> files = nodes(node -> node.type == FileType.FILE);
    if (random.nextInt(5) < handles.size()) {
      handles.remove(random.nextInt(handles.size())).file.close();
    } else if (!files.isEmpty()) {
      Node node = pick(files);
      OpenMode mode = pick(List.of(OpenMode.WRITE, OpenMode.WRITE, OpenMode.TRUNCATE));
      node.resize(mode == OpenMode.TRUNCATE ? 0 : node.bytes.length);
      handles.add(new Handle(node, vfs.open(node.ino, mode)));
    }
  }

  private void useFile(Handle handle, int choice) {
    Node node = handle.node;
    int offset = random.nextInt(Math.min(MAX_FILE_BYTES, node.bytes.length + 300));
    int length = random.nextInt(pick(List.of(10, 300, 6000))) + 1;
    switch (choice) {
      case 0, 1, 2 -> write(handle, handle.position < MAX_FILE_BYTES ? handle.position : 0, length);
      case 3, 4 -> write(handle, offset, length);
      case 5 -> {
        node.resize(offset);
        vfs.change(node.ino, AttributeChange.ofSize(offset));
      }
      case 6 -> {
        node.write(offset, new byte[clip(node, offset, length)], new BitSet());
        handle.file.punchHole(offset, length);
      }
      case 7 -> copy(pick(handles), handle, offset, length);
      default -> read(handle, offset, length);
    }
  }

  private static int clip(Node node, int offset, int length) {
    return Math.max(0, Math.min(length, node.bytes.length - offset));
  }

  private static byte[] part(Node node, int offset, int length) {
    int from = Math.min(offset, node.bytes.length);
    return Arrays.copyOfRange(node.bytes, from, from + clip(node, offset, length));
  }

  /** The bytes come from a few seeds, so that writers often deduplicate onto old chunks. */
  private void write(Handle handle, int offset, int length) {
    byte[] bytes = Drive.randomBytes(random.nextInt(4), length);
    BitSet allData = new BitSet();
    allData.set(0, length);
    handle.node.write(offset, bytes, allData);
    handle.file.write(offset, ByteBuffer.wrap(bytes));
    handle.position = offset + length;
  }

  private void copy(Handle source, Handle target, int offset, int length) {
    int from = random.nextInt(source.node.bytes.length + 1);
    byte[] bytes = part(source.node, from, length);
    target.node.write(offset, bytes, source.node.data.get(from, from + bytes.length));
    assertThat(target.file.copyFrom(source.file, from, offset, length)).isEqualTo(bytes.length);
  }

  private void read(Handle handle, int offset, int length) {
    Node node = handle.node;
    ByteBuffer bytes = ByteBuffer.allocate(length);
    int count = handle.file.read(offset, bytes);
    assertThat(Arrays.copyOf(bytes.array(), count)).isEqualTo(part(node, offset, length));
    if (offset < node.bytes.length) {
      assertThat(handle.file.seekHole(offset)).isEqualTo(node.data.nextClearBit(offset));
    }
    if (node.data.nextSetBit(offset) >= 0) {
      assertThat(handle.file.seekData(offset)).isEqualTo(node.data.nextSetBit(offset));
    }
  }
}
