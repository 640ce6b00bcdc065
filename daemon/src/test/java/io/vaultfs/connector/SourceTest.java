package io.vaultfs.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Attributes;
import io.vaultfs.source.SyncJob;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes to a folder, synced again and again, and now and then cut short by a crash. */
class SourceTest extends VaultTest {
  private static final List<String> NAMES = List.of("a", "b", "c", "a~", "d");

  private Path outside;

  @BeforeEach
  void addSource() throws IOException {
    outside = Files.createDirectory(folder.resolveSibling("outside"));
    vault.sources().add("s", outside.toString(), path("/in"));
  }

  private SyncJob syncSource() {
    return vault.sources().sync("s", true, Progress.NONE).job();
  }

  private List<Path> all() throws IOException {
    try (Stream<Path> paths = Files.walk(outside)) {
      return paths.sorted().toList();
    }
  }

  private void change(Random random) throws IOException {
    List<Path> paths = all();
    List<Path> folders = paths.stream().filter(Files::isDirectory).toList();
    Path any = paths.get(random.nextInt(paths.size()));
    Path place =
        folders
            .get(random.nextInt(folders.size()))
            .resolve(NAMES.get(random.nextInt(NAMES.size())));
    try {
      switch (random.nextInt(8)) {
        case 0 -> Files.createDirectory(place);
        case 1, 2 -> Files.writeString(place, "text " + random.nextInt(6));
        case 3 -> Files.createLink(place, any);
        case 4 -> HostFiles.deleteTree(place);
        default -> Files.move(any, place, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (FileSystemException refusedByTheDisk) {
      // Such as a folder moved into itself. The next change will do.
    }
  }

  private void assertMirrored() throws IOException {
    for (Path path : all()) {
      String inVault = "/in/" + outside.relativize(path);
      Attributes found = drive.stat(inVault);
      assertThat(found.times().modified())
          .as(inVault)
          .isEqualTo(Files.getLastModifiedTime(path).toInstant());
      if (Files.isDirectory(path)) {
        assertThat(drive.list(inVault)).as(inVault).containsExactlyInAnyOrder(path.toFile().list());
      } else {
        assertThat(drive.text(inVault) + " " + found.links())
            .as(inVault)
            .isEqualTo(Files.readString(path) + " " + Files.getAttribute(path, "unix:nlink"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void folderEndsUpLikeItsSource(int seed) throws IOException {
    Random random = new Random(seed);
    for (int round = 0; round < 40; round++) {
      for (int step = 0; step < 12; step++) {
        change(random);
      }
      // Past the tick of the file system's clock, so that the manifest is trusted.
      Threads.sleep(Duration.ofMillis(round % 2 * 25));
      if (seed % 2 == 0) {
        crashInSync(random.nextInt(30));
      }
      assertThat(syncSource().errors()).isEmpty();
      assertMirrored();
    }
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
  }

  private void crashInSync(int reports) {
    AtomicInteger left = new AtomicInteger(reports);
    try {
      vault
          .sources()
          .sync(
              "s",
              true,
              (stage, count) -> {
                if (left.getAndDecrement() == 0) {
                  throw new CancellationException();
                }
              });
    } catch (CancellationException e) {
      crash();
      assertThat(vault.sources().wasInterrupted(vault.sources().get("s"))).isTrue();
    }
  }

  @Test
  void swappedAndCopiedNamesKeepTheirTags() throws IOException {
    for (String name : List.of("a", "b", "c")) {
      Files.writeString(outside.resolve(name), "text of " + name);
    }
    syncSource();
    Stream.of("a", "b", "c")
        .forEach(name -> vault.tags().add(List.of("was " + name), List.of(path("/in/" + name))));
    Files.move(outside.resolve("a"), outside.resolve("t"));
    Files.move(outside.resolve("b"), outside.resolve("a"));
    Files.move(outside.resolve("t"), outside.resolve("b"));
    Files.copy(outside.resolve("c"), outside.resolve("d"));
    Files.delete(outside.resolve("c"));
    assertThat(syncSource().moved()).isEqualTo(3);
    assertThat(
            Stream.of("a", "b", "d").flatMap(name -> vault.tags().of(path("/in/" + name)).stream()))
        .containsExactly("was b", "was a", "was c");
    assertMirrored();
  }
}
