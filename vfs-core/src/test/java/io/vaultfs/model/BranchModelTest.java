package io.vaultfs.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.maintenance.Retention;
import io.vaultfs.merge.Merged;
import io.vaultfs.merge.Settlement;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.ManualClock;
import io.vaultfs.testing.TestStores;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random work on a family of branches, each of which must match a model of its own. */
@Tag(TestStores.TAG)
class BranchModelTest {
  private static final int ROUNDS = 14;

  private final Map<String, Model> models = new LinkedHashMap<>(Map.of("main", new Model()));
  private Random random;
  private Vault vault;

  @ParameterizedTest
  @MethodSource("io.vaultfs.model.ModelTest#runs")
  void branchesMatchTheirModels(String backend, int seed, @TempDir Path folder) {
    random = new Random(seed);
    VaultOptions options =
        VaultOptions.DEFAULT.withClock(new ManualClock()).withAverageChunkBytes(128);
    Vault.create(folder, backend, options);
    for (int opening = 0; opening < 2; opening++) {
      try (Vault opened = Vault.open(folder, options)) {
        vault = opened;
        for (int round = 0; round < ROUNDS; round++) {
          playRound(opening + "-" + round);
        }
      }
    }
  }

  private void playRound(String newName) {
    models.keySet().forEach(name -> work(name, random.nextInt(50)));
    String name = List.copyOf(models.keySet()).get(random.nextInt(models.size()));
    int choice = name.equals("main") ? 0 : random.nextInt(6);
    if (choice <= 1 && models.size() < 5) {
      fork(newName, name);
    } else if (choice == 2) {
      delete(List.copyOf(models.keySet()).get(models.size() - 1));
    } else if (choice > 2) {
      merge(name, List.of(Settlement.values()).get(random.nextInt(4)));
    } else {
      mergeIntoUntouchedParent(name);
    }
    if (random.nextBoolean()) {
      vault.maintenance().prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
      vault.maintenance().collect(false, Progress.NONE);
    }
    assertThat(vault.checker().check(true, Progress.NONE).findings()).isEmpty();
    models.forEach((each, model) -> model.assertMatches(vault.on(each).vfs()));
  }

  private void work(String name, int steps) {
    RandomWork work = new RandomWork(random, models.get(name), vault.on(name).vfs());
    IntStream.range(0, steps).forEach(step -> work.step());
    work.closeAll();
  }

  private void fork(String name, String parent) {
    vault.branches().create(name, vault.branches().open(parent), null);
    models.put(name, models.get(parent).copy());
  }

  private void delete(String name) {
    vault.branches().delete(name);
    models.remove(name);
  }

  /** Whatever comes of it must be a whole tree, and leave nothing to merge. */
  private void merge(String name, Settlement settlement) {
    Merged merged = vault.merge(name, settlement, false, Progress.NONE);
    if (merged.applied()) {
      models.put(merged.into(), Model.of(vault.on(merged.into()).vfs()));
      Merged again = vault.merge(name, Settlement.NONE, true, Progress.NONE);
      assertThat(again.changes()).isEmpty();
      assertThat(again.conflicts()).isEmpty();
    }
  }

  private void mergeIntoUntouchedParent(String parent) {
    fork("child", parent);
    for (int time = 0; time < 2; time++) {
      work("child", 80);
      assertThat(vault.merge("child", Settlement.NONE, false, Progress.NONE).conflicts()).isEmpty();
      models.put(parent, Model.of(vault.on(parent).vfs()));
      assertThat(models.get(parent).describe()).isEqualTo(models.get("child").describe());
    }
    delete("child");
  }
}
