package io.vaultfs.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.DeletedFile;
import io.vaultfs.history.History;
import io.vaultfs.history.When;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.store.Commit;
import io.vaultfs.support.Progress;
import io.vaultfs.support.Threads;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.ManualClock;
import io.vaultfs.testing.TestStores;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random work with tiny chunks, beside a thread that keeps committing and collecting. The tree must
 * match a model, and nothing that is retained may change or vanish. {@code -Dvaultfs.seeds=N} runs
 * more seeds.
 */
@Tag(TestStores.TAG)
class ModelTest {
  private static final int ROUNDS_PER_OPENING = 5;
  private static final int STEPS_PER_ROUND = 120;
  private static final int LAST_VERSIONS = 2;

  private final ManualClock clock = new ManualClock();
  private final Map<String, Model> snapshots = new TreeMap<>();
  private final Map<Commit, Model> states = new HashMap<>();
  private Model model = new Model();
  private Random random;
  private Vault vault;

  static Stream<Arguments> runs() {
    return IntStream.range(0, Integer.getInteger("vaultfs.seeds", 3))
        .boxed()
        .flatMap(
            seed ->
                TestStores.chosen().localBackends().stream()
                    .map(backend -> Arguments.of(backend, seed)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void vaultMatchesModel(String backend, int seed, @TempDir Path folder) {
    random = new Random(seed);
    VaultOptions options =
        VaultOptions.DEFAULT
            .withClock(clock)
            .withAverageChunkBytes(List.of(16, 128, 2048).get(seed % 3))
            .withCommitInterval(Duration.ofMillis(seed % 2 == 0 ? 2 : 1000));
    Vault.create(folder, backend, options);
    for (int opening = 0; opening < 3; opening++) {
      try (Vault opened = Vault.open(folder, options)) {
        vault = opened;
        vault.settings().set(Setting.PACK_SIZE, "64KiB");
        checkAll();
        workBesideCollector();
        assertThat(vault.vfs().capacity().inodes())
            .isEqualTo(Set.copyOf(model.paths().values()).size());
      }
    }
  }

  private void workBesideCollector() {
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> collector =
        CompletableFuture.runAsync(
            () -> {
              while (!done.get()) {
                vault.maintenance().prune(Retention.of(vault.settings()), false, Progress.NONE);
                vault.maintenance().collect(false, Progress.NONE);
                vault.maintenance().mergeExtents(Progress.NONE);
                Threads.sleep(Duration.ofMillis(10));
              }
            });
    try {
      for (int round = 0; round < ROUNDS_PER_OPENING; round++) {
        playRound();
      }
    } finally {
      done.set(true);
      collector.join();
    }
  }

  private void playRound() {
    RandomWork work = new RandomWork(random, model, vault.vfs());
    for (int step = 0; step < STEPS_PER_ROUND; step++) {
      work.step();
      if (random.nextInt(50) == 0) {
        String name = "s" + clock.instant();
        vault.history().snapshots().create(name);
        snapshots.put(name, model.copy());
      }
    }
    model.assertMatches(vault.vfs());
    work.closeAll();
    vault.vfs().sync();
    states.put(vault.history().timeline().latest().commit(), model.copy());
    switch (random.nextInt(4)) {
      case 0 -> pruneAndCompact();
      case 1 -> rollBack();
      default -> clock.advance(Duration.ofSeconds(1));
    }
    checkAll();
  }

  private void pruneAndCompact() {
    Map<String, List<String>> before = versionsByPath();
    if (!snapshots.isEmpty()) {
      String name = snapshots.keySet().iterator().next();
      vault.history().snapshots().delete(name);
      snapshots.remove(name);
    }
    vault
        .maintenance()
        .prune(Retention.youngerThan(Duration.ZERO, LAST_VERSIONS), false, Progress.NONE);
    vault.maintenance().compact(false, Progress.NONE);
    states.keySet().removeIf(commit -> !vault.history().timeline().isKept(commit));
    versionsByPath()
        .forEach(
            (path, left) -> {
              List<String> all = before.get(path);
              assertThat(left).hasSizeGreaterThanOrEqualTo(Math.min(LAST_VERSIONS, all.size()));
              assertThat(left).isEqualTo(all.subList(all.size() - left.size(), all.size()));
            });
  }

  private void rollBack() {
    if (!snapshots.isEmpty()) {
      String name = List.copyOf(snapshots.keySet()).get(random.nextInt(snapshots.size()));
      snapshots.put(vault.restorer().rollBack(name, ZoneOffset.UTC).name().toString(), model);
      model = snapshots.get(name).copy();
    }
  }

  private Map<String, List<String>> versionsByPath() {
    Map<String, List<String>> found = new HashMap<>();
    model
        .paths()
        .forEach(
            (path, node) -> {
              if (node.type == FileType.FILE) {
                found.put(path, versionsOf(VaultPath.parse(path)));
              }
            });
    return found;
  }

  private List<String> versionsOf(VaultPath path) {
    return vault.history().versions(path).stream()
        .map(version -> vault.history().open(path, new When.Numbered(version.number())))
        .map(file -> HexFormat.of().formatHex(Drive.readAndClose(file)))
        .toList();
  }

  /** No file is open, so each one's content is its last version. */
  private void checkAll() {
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
    History history = vault.history();
    model.assertMatches(vault.vfs());
    snapshots.forEach(
        (name, then) -> then.assertMatches(history.tree(history.snapshots().get(name).commit())));
    states.forEach((commit, then) -> then.assertMatches(history.tree(commit)));
    Map<String, Model.Node> paths = model.paths();
    versionsByPath()
        .forEach(
            (path, versions) -> {
              byte[] bytes = paths.get(path).bytes;
              if (bytes.length > 0) {
                assertThat(versions).as(path).endsWith(HexFormat.of().formatHex(bytes));
              }
            });
    for (DeletedFile deleted : history.deleted(VaultPath.ROOT)) {
      if (deleted.type() == FileType.FILE && !paths.containsKey(deleted.path().toString())) {
        assertThat(Drive.readAndClose(history.open(deleted.path(), When.LATEST)))
            .hasSize((int) deleted.size());
      }
    }
  }
}
