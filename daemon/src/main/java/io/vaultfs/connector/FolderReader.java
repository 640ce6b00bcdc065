package io.vaultfs.connector;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.User;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Threads;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A folder of this machine as a source. It follows no link below its root. */
final class FolderReader implements SourceReader {
  private static final int BLOCK_BYTES = 1 << 20;

  /** A file that changed so lately could change again with no sign in its times. */
  private static final Duration CLOCK_TICK = Duration.ofMillis(20);

  /** That of FAT, which is taken for the tick of any time with no digit below its hundredths. */
  private static final Duration COARSE_CLOCK_TICK = Duration.ofSeconds(2);

  private static final int NANOS_PER_HUNDREDTH = 10_000_000;

  private final String root;
  private final Set<String> avoided;
  private final HostCalls calls = new HostCalls();
  private final Map<VaultPath, Long> devices = new HashMap<>();

  /** As with rsync, only root keeps owners: anyone else could not use files that are not theirs. */
  private final @Nullable Access owner = User.isRoot() ? null : User.own();

  private long listedAtNanos = System.nanoTime();

  FolderReader(String root, Set<String> avoided) {
    this.root = root;
    this.avoided = avoided;
  }

  private String hostPath(VaultPath path) {
    return path.isRoot() ? root : (root.equals("/") ? "" : root) + path;
  }

  @Override
  public SourceEntry root() {
    SourceEntry entry = entry(VaultPath.ROOT);
    if (!entry.isFolder()) {
      throw new VfsException(Reason.NOT_A_DIRECTORY, root + " is not a folder");
    }
    return entry;
  }

  @Override
  public List<SourceEntry> list(SourceEntry folder, BiConsumer<VaultPath, VfsException> onFailure) {
    List<SourceEntry> entries = new ArrayList<>();
    for (Name name : calls.names(hostPath(folder.path()))) {
      VaultPath path = folder.path().resolve(name);
      try {
        if (!avoided.contains(hostPath(path))) {
          entries.add(entry(path));
        }
      } catch (VfsException e) {
        if (e.reason() != Reason.NOT_FOUND) {
          onFailure.accept(path, e);
        }
      }
    }
    // What was not found may have gone with its disk.
    if (!entry(folder.path()).identity().equals(folder.identity())) {
      throw new VfsException(Reason.BUSY, "it was replaced while it was being read; sync again");
    }
    listedAtNanos = System.nanoTime();
    return entries;
  }

  private SourceEntry entry(VaultPath path) {
    String hostPath = hostPath(path);
    HostCalls.Status status = calls.status(hostPath);
    FileType type = FileType.ofMode(status.mode());
    Access access = status.access();
    if (owner != null) {
      access = owner.withMode(access.uid() == owner.uid() ? access.mode() : access.mode() & 01777);
    }
    if (type == FileType.DIRECTORY) {
      devices.put(path, status.device());
    }
    Instant changed = status.times().changed();
    Duration tick =
        changed.getLong(ChronoField.NANO_OF_SECOND) % NANOS_PER_HUNDREDTH == 0
            ? COARSE_CLOCK_TICK
            : CLOCK_TICK;
    // Inode numbers are used again, so without a time of birth the size and the time must vouch.
    Object birth =
        status.born() != null
            ? status.born()
            : type == FileType.DIRECTORY ? "" : status.size() + " " + status.times().modified();
    return new SourceEntry(
        path,
        new NewFile(
            type, access, status.special(), type == FileType.SYMLINK ? calls.target(hostPath) : ""),
        type == FileType.FILE ? status.size() : 0,
        status.times(),
        status.ino() + " " + (birth instanceof Instant time ? compact(time) : birth),
        changed.plus(tick).isAfter(Instant.now()) ? "" : compact(changed),
        type == FileType.DIRECTORY
            && !path.isRoot()
            && (status.mountRoot()
                || !Objects.equals(devices.get(path.parent()), status.device())));
  }

  private static String compact(Instant time) {
    return time.getEpochSecond() + "." + time.getNano();
  }

  @Override
  public Map<String, String> xattrs(SourceEntry entry) {
    return calls.xattrs(hostPath(entry.path()));
  }

  @Override
  public void read(SourceEntry file, DataSink sink) {
    // Whatever the clocks say, a change after this pause has a later time than the one listed.
    Duration pause = CLOCK_TICK.minusNanos(System.nanoTime() - listedAtNanos);
    if (!pause.isNegative() && !file.revision().isEmpty()) {
      Threads.sleep(pause);
    }
    String path = hostPath(file.path());
    int descriptor = calls.open(path);
    try {
      long at = 0;
      while (at < file.size()) {
        at = file.size() > BLOCK_BYTES ? Math.min(file.size(), calls.nextData(descriptor, at)) : at;
        byte[] bytes = new byte[(int) Math.min(BLOCK_BYTES, file.size() - at)];
        int count = bytes.length == 0 ? 0 : calls.read(descriptor, path, bytes, at);
        if (count == 0) {
          break;
        }
        sink.accept(at, count == bytes.length ? bytes : Arrays.copyOf(bytes, count));
        at += count;
      }
      HostCalls.Status after = calls.status(descriptor, path);
      if (at != file.size()
          || after.size() != file.size()
          || !after.times().changed().equals(file.times().changed())) {
        throw new VfsException(Reason.BUSY, "it changed while it was being read; sync again");
      }
    } finally {
      LibC.C.close(descriptor);
    }
  }

  @Override
  public void close() {
    calls.close();
  }
}
