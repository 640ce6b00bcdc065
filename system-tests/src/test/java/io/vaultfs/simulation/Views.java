package io.vaultfs.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.testing.Drive;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Reads a vault whole, through the paths that a mount shows its user. */
final class Views {
  static final String TAGS = "user.xdg.tags";

  private Views() {}

  /** All below a folder, by its path from there. */
  static NavigableMap<String, Entry> tree(Vfs vfs, String top) {
    NavigableMap<String, Entry> entries = new TreeMap<>();
    walk(vfs, top, (path, found) -> entries.put(path, entry(vfs, found)));
    return entries;
  }

  /** The versions of each live or deleted file, oldest first. */
  static NavigableMap<String, List<Bytes>> versions(Vfs vfs) {
    NavigableMap<String, List<Bytes>> versions = new TreeMap<>();
    tree(vfs, "/.vault/versions")
        .forEach(
            (path, entry) -> {
              if (entry.isFile()) {
                versions
                    .computeIfAbsent(Paths.parent(path), any -> new ArrayList<>())
                    .add(entry.bytes());
              }
            });
    return versions;
  }

  static NavigableMap<String, Entry> deleted(Vfs vfs) {
    return tree(vfs, "/.vault/deleted");
  }

  private static void walk(Vfs vfs, String top, BiConsumer<String, Attributes> visitor) {
    Ino start =
        vfs.lookup(VaultPath.parse(top)).orElseThrow(() -> new Violation("%s is gone", top)).ino();
    Deque<Map.Entry<String, Ino>> folders = new ArrayDeque<>(List.of(Map.entry("/", start)));
    while (!folders.isEmpty()) {
      Map.Entry<String, Ino> folder = folders.pop();
      for (DirectoryEntry child : vfs.list(folder.getValue(), 0, 10_000)) {
        String path = Paths.child(folder.getKey(), child.name().toString());
        try {
          visitor.accept(path, child.attributes());
        } catch (VfsException e) {
          throw new Violation("%s cannot be read in %s: %s", path, top, e.getMessage());
        }
        if (child.attributes().type() == FileType.DIRECTORY) {
          folders.add(Map.entry(path, child.attributes().ino()));
        }
      }
    }
  }

  static Entry entry(Vfs vfs, Attributes found) {
    Bytes bytes =
        switch (found.type()) {
          case FILE -> Bytes.of(Drive.readAndClose(vfs.open(found.ino(), OpenMode.READ)));
          case SYMLINK -> new Bytes(vfs.readLink(found.ino()));
          default -> Bytes.EMPTY;
        };
    return new Entry(found.type(), bytes, found.access().mode(), tags(vfs, found.ino()));
  }

  static String tags(Vfs vfs, Ino ino) {
    return vfs.getXattr(ino, TAGS).map(text -> new String(text, UTF_8)).orElse("");
  }
}
