package io.vaultfs.model;

import io.vaultfs.fs.Vfs;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.HostsTest;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two hosts take turns at random work on one tree, while each keeps pruning and collecting. */
class SharedModelTest extends HostsTest {
  private static final int ROUNDS = Integer.getInteger("vaultfs.seeds", 3) * 4;

  @Test
  void bothHostsMatchOneModel() {
    Random random = new Random(1);
    Model model = new Model();
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> collector =
        CompletableFuture.runAsync(
            () -> {
              for (int turn = 0; !done.get(); turn++) {
                Maintenance maintenance = (turn % 2 == 0 ? vault : second).maintenance();
                maintenance.prune(Retention.youngerThan(Duration.ZERO, 1), false, Progress.NONE);
                maintenance.collect(false, Progress.NONE);
                maintenance.mergeExtents(Progress.NONE);
              }
            });
    try {
      for (int round = 0; round < ROUNDS; round++) {
        RandomWork work = new RandomWork(random, model, (round % 2 == 0 ? vault : second).vfs());
        IntStream.range(0, 120).forEach(step -> work.step());
        work.closeAll();
        Vfs reader = (round % 2 == 0 ? second : vault).vfs();
        reader.sync();
        model.assertMatches(reader);
      }
    } finally {
      done.set(true);
      collector.join();
    }
  }
}
