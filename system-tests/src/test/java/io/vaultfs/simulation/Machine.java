package io.vaultfs.simulation;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import io.vaultfs.testing.MemoryBucket;
import io.vaultfs.testing.StoreCalls;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The hardware of one run: a folder, a clock, a bucket, a camera's card and the faults in them. The
 * product finds its stores through {@link java.util.ServiceLoader}, so these look their machine up
 * by the name that their path or address holds.
 */
final class Machine implements AutoCloseable {
  private static final Map<String, Machine> RUNNING = new ConcurrentHashMap<>();

  final Path folder;
  final Time time = new Time();
  final Faults faults = new Faults();
  final Disk disk = new Disk(faults);
  final Card card = new Card();

  Machine() {
    // The simulation decides what a crash keeps, so a real sync would only cost time.
    Path memory = Path.of("/dev/shm");
    Path parent = Files.isWritable(memory) ? memory : Path.of(System.getProperty("java.io.tmpdir"));
    folder = io(() -> Files.createTempDirectory(parent, "vaultfs-simulation-").toRealPath());
    RUNNING.put(name(), this);
    // The only packs in memory are the bucket's, which is remote.
    StoreCalls.listen(name(), call -> faults.before(call, call.startsWith("pack.")));
  }

  String bucketAddress() {
    return "memory://" + name();
  }

  String name() {
    return folder.getFileName().toString();
  }

  static Machine of(String pathOrAddress) {
    return Stream.of(pathOrAddress.split("/", -1))
        .flatMap(part -> Stream.ofNullable(RUNNING.get(part)))
        .findFirst()
        .orElseThrow(
            () -> new VfsException(Reason.NOT_FOUND, "no simulation has " + pathOrAddress));
  }

  VaultOptions options() {
    return VaultOptions.DEFAULT
        .withInlineWork()
        .withClock(time)
        .withUptime(time::uptimeNanos)
        // The timer runs on real time, so commits are left to the script.
        .withCommitInterval(Duration.ofDays(1))
        // Files of a few kilobytes then have trees of extents, and share chunks.
        .withAverageChunkBytes(256)
        .withStores(backend -> backend, packs -> packs.isRemote() ? packs : disk.below(packs));
  }

  /** Does what {@code cp -a} does. */
  static void copy(Path from, Path to) {
    io(
        () -> {
          try (Stream<Path> paths = Files.walk(from)) {
            for (Path path : paths.toList()) {
              Files.copy(
                  path, to.resolve(from.relativize(path)), StandardCopyOption.COPY_ATTRIBUTES);
            }
          }
          return to;
        });
  }

  static void delete(Path path) {
    io(
        () -> {
          HostFiles.deleteTree(path);
          return path;
        });
  }

  static <T> T io(HostCall<T> call) {
    try {
      return call.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    RUNNING.remove(name());
    StoreCalls.stopListening(name());
    MemoryBucket.discard(bucketAddress());
    delete(folder);
  }

  /** Work on the real disk, which is not expected to fail. */
  @FunctionalInterface
  interface HostCall<T> {
    T run() throws IOException;
  }
}
