package io.vaultfs.chunk;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.OpenFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Packs as files in a folder, 4,096 to a subfolder. */
public final class FolderPackStore implements PackStore {
  private static final Pattern FILE_NAME = Pattern.compile("([0-9a-f]{8,15})\\.pack");
  private static final int MAX_OPEN_FILES = 256;

  private final Path folder;
  private final Optional<Object> identity;
  private final OpenFiles<PackId> files = new OpenFiles<>(MAX_OPEN_FILES, this::pathOf);

  public FolderPackStore(Path folder) {
    this.folder = folder;
    this.identity = identityOf(folder);
  }

  /** Tells the folder from another under its name, such as a mount point whose disk is away. */
  private static Optional<Object> identityOf(Path folder) {
    try {
      return Optional.ofNullable(Files.readAttributes(folder, BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /**
   * Packs that went to a stand-in would be hidden once the real folder is back. Only an empty one
   * is taken for that.
   */
  private void checkSameFolder() throws IOException {
    if (identity.isPresent()
        && !identity.equals(identityOf(folder))
        && HostFiles.list(folder).isEmpty()) {
      throw new IOException(folder + " has been replaced by an empty folder");
    }
  }

  private Path subfolderOf(PackId id) {
    return folder.resolve(hex(id.value() >>> 12, 5));
  }

  private Path pathOf(PackId id) {
    return subfolderOf(id).resolve(hex(id.value(), 8) + ".pack");
  }

  private static String hex(long value, int digits) {
    String text = Long.toHexString(value);
    return "0".repeat(Math.max(0, digits - text.length())) + text;
  }

  @Override
  public Optional<Writer> create(PackId id) {
    try {
      checkSameFolder();
      HostFiles.createFolder(subfolderOf(id));
      if (Files.exists(pathOf(id))) {
        return Optional.empty();
      }
      return Optional.of(new PackFile(id));
    } catch (IOException e) {
      throw VfsException.io("cannot create " + id, e);
    }
  }

  @Override
  public void read(PackId id, long offset, ByteBuffer into) {
    int start = into.position();
    try {
      while (into.hasRemaining()) {
        if (files.read(id, offset + into.position() - start, into) < 0) {
          throw VfsException.damaged(id + " is cut short");
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot read " + id, e);
    }
  }

  @Override
  public void install(PackId id, PackStore source, long size, Runnable onMebibyte) {
    Path draft = folder.resolve("incoming");
    try {
      HostFiles.createFolder(subfolderOf(id));
      Files.deleteIfExists(draft);
      ByteBuffer block = ByteBuffer.allocate((int) Math.min(size, 1 << 20));
      try (OutputStream out = Files.newOutputStream(HostFiles.createFile(draft))) {
        for (long at = 0; at < size; at += block.limit()) {
          onMebibyte.run();
          source.read(id, at, block.clear().limit((int) Math.min(block.capacity(), size - at)));
          out.write(block.array(), 0, block.limit());
        }
      }
      HostFiles.moveDurably(draft, pathOf(id));
      HostFiles.sync(folder);
    } catch (IOException e) {
      throw VfsException.io("cannot write " + pathOf(id), e);
    }
    files.close(id);
  }

  @Override
  public Map<PackId, Long> list() {
    Map<PackId, Long> sizes = new HashMap<>();
    try {
      checkSameFolder();
      for (Path subfolder : HostFiles.list(folder)) {
        for (Path file :
            Files.isDirectory(subfolder) ? HostFiles.list(subfolder) : List.<Path>of()) {
          Matcher name = FILE_NAME.matcher(file.getFileName().toString());
          if (name.matches()) {
            sizes.put(new PackId(Long.parseLong(name.group(1), 16)), HostFiles.size(file));
          }
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot list " + folder, e);
    }
    return sizes;
  }

  @Override
  public void delete(PackId id) {
    try {
      Files.deleteIfExists(pathOf(id));
      HostFiles.sync(subfolderOf(id));
    } catch (IOException e) {
      throw VfsException.io("cannot delete " + id, e);
    }
    files.close(id);
  }

  @Override
  public void close() {
    files.closeAll();
  }

  /** Writes through a RandomAccessFile, which needs no direct buffer for each thread. */
  private final class PackFile implements Writer {
    private final PackId id;
    private final RandomAccessFile file;

    /**
     * The folders that name it, until they are synced. They are opened ahead, since a sync that
     * fails is final.
     */
    private final List<FileChannel> folders = new ArrayList<>();

    private long size;
    private boolean torn;

    PackFile(PackId id) throws IOException {
      this.id = id;
      try {
        folders.add(FileChannel.open(subfolderOf(id)));
        folders.add(FileChannel.open(folder));
        this.file = new RandomAccessFile(HostFiles.createFile(pathOf(id)).toFile(), "rw");
      } catch (IOException e) {
        closeFolders();
        throw e;
      }
    }

    private synchronized void syncFolders() throws IOException {
      for (FileChannel each : folders) {
        each.force(true);
      }
      closeFolders();
    }

    private synchronized void closeFolders() {
      folders.forEach(HostFiles::closeQuietly);
      folders.clear();
    }

    @Override
    public void append(byte[] bytes, int length) {
      try {
        if (torn) {
          file.seek(size);
        }
        torn = true;
        file.write(bytes, 0, length);
        torn = false;
        size += length;
      } catch (IOException e) {
        throw VfsException.io("cannot write " + id, e);
      }
    }

    @Override
    public void sync() {
      boolean interrupted = Thread.interrupted();
      try {
        file.getChannel().force(false);
        syncFolders();
      } catch (IOException e) {
        throw VfsException.io("cannot sync " + id, e);
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }

    @Override
    public void close() {
      closeFolders();
      HostFiles.closeQuietly(file);
    }
  }
}
