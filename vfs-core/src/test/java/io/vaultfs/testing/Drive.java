package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.Vfs;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** A file system used by path and text, as a program would. */
public record Drive(Vfs vfs) {
  public static final Access ACCESS = new Access(0644, 1000, 1000);

  public Link link(String path) {
    VaultPath parsed = VaultPath.parse(path);
    return new Link(vfs.lookup(parsed.parent()).orElseThrow().ino(), parsed.name());
  }

  public Attributes stat(String path) {
    return vfs.lookup(VaultPath.parse(path)).orElseThrow(() -> new AssertionError("no " + path));
  }

  public boolean exists(String path) {
    return vfs.lookup(VaultPath.parse(path)).isPresent();
  }

  public void mkdir(String... paths) {
    for (String path : paths) {
      vfs.create(link(path), NewFile.directory(ACCESS.withMode(0755)));
    }
  }

  /** Opens a file for writing, and makes it if it is missing. */
  public OpenFile open(String path, OpenMode mode) {
    Attributes file = exists(path) ? stat(path) : vfs.create(link(path), NewFile.file(ACCESS));
    return vfs.open(file.ino(), mode);
  }

  public void write(String path, byte[] bytes) {
    try (OpenFile file = open(path, OpenMode.TRUNCATE)) {
      file.write(0, ByteBuffer.wrap(bytes));
    }
  }

  /** Saves each text in turn. */
  public void save(String path, String... texts) {
    for (String text : texts) {
      write(path, text.getBytes(UTF_8));
    }
  }

  public byte[] read(String path) {
    return readAndClose(vfs.open(stat(path).ino(), OpenMode.READ));
  }

  public String text(String path) {
    return new String(read(path), UTF_8);
  }

  public void move(String from, String to) {
    vfs.rename(link(from), link(to), RenameMode.REPLACE);
  }

  /** Removes a file, or a folder with all that is in it. */
  public void remove(String path) {
    if (stat(path).type() == FileType.DIRECTORY) {
      list(path).forEach(name -> remove(path + "/" + name));
      vfs.removeDirectory(link(path));
    } else {
      vfs.unlink(link(path));
    }
  }

  /** The names in a folder, sorted. It reads in small pages, as the kernel does. */
  public List<String> list(String path) {
    List<String> names = new ArrayList<>();
    Ino directory = stat(path).ino();
    List<DirectoryEntry> page = vfs.list(directory, 0, 3);
    while (!page.isEmpty()) {
      page.forEach(entry -> names.add(entry.name().toString()));
      page = vfs.list(directory, page.get(page.size() - 1).name().position(), 3);
    }
    Collections.sort(names);
    return names;
  }

  /** The texts of a file's versions, oldest first. */
  public List<String> versions(String path) {
    String folder = "/.vault/versions/" + path;
    return list(folder).stream().map(name -> text(folder + "/" + name)).toList();
  }

  public static byte[] readAndClose(OpenFile file) {
    try (file) {
      return readAll(file);
    }
  }

  public static byte[] readAll(OpenFile file) {
    ByteBuffer bytes = ByteBuffer.allocate((int) file.size());
    file.read(0, bytes);
    return bytes.array();
  }

  public static byte[] randomBytes(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }
}
