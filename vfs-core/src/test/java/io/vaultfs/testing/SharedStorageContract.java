package io.vaultfs.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.support.Threads;
import io.vaultfs.vault.Backends;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What a shared backend must do beyond the {@link StorageContract}. */
public abstract class SharedStorageContract extends StorageContract {
  private static final byte[] KEY = {1};

  private String database;

  protected abstract TestStores stores();

  private SharedProvider provider() {
    return Backends.shared(stores().newSharedLayout().backend()).orElseThrow();
  }

  private SharedBackend connect(String address, boolean readOnly, Duration patience) {
    return provider().open(address, readOnly, () -> patience);
  }

  private SharedBackend connect(String address) {
    return connect(address, false, Duration.ofSeconds(10));
  }

  @Override
  protected final StorageBackend create(Path folder) {
    database = stores().newSharedLayout().database();
    provider().create(database);
    return connect(database);
  }

  @Override
  protected final StorageBackend open(Path folder, boolean readOnly) {
    return connect(database, readOnly, Duration.ofSeconds(10));
  }

  @Override
  protected final void lose(Path folder) {
    database = stores().newSharedLayout().database();
  }

  private static StorageCommand change(byte[] from, int to) {
    return new StorageCommand(
        List.of(new StorageCommand.Cell("things", KEY, from)),
        List.of(new StorageCommand.Cell("things", KEY, new byte[] {(byte) to})));
  }

  @Test
  void turnKeepsOtherCommandsOnItsKeyWaiting() {
    try (SharedBackend mine = connect(database);
        SharedBackend theirs = connect(database)) {
      CompletableFuture<Boolean> late;
      try (SharedBackend.Turn turn = mine.turn("things", KEY)) {
        assertThat(turn.value()).isNull();
        late = CompletableFuture.supplyAsync(() -> theirs.commit(change(null, 2)));
        theirs.turn("things", new byte[] {2}).close();
        Threads.sleep(Duration.ofMillis(200));
        assertThat(late).isNotDone();
        assertThat(turn.commit(change(null, 1))).isTrue();
      }
      assertThat(late.join()).isFalse();
      try (SharedBackend.Turn turn = theirs.turn("things", KEY)) {
        assertThat(turn.value()).containsExactly(1);
      }
    }
  }

  @Test
  void predicatesStillDecideOnceTheTurnIsLost() {
    try (TestStores.Route route = stores().routeTo(database);
        SharedBackend mine = connect(route.address());
        SharedBackend theirs = connect(database);
        SharedBackend.Turn turn = mine.turn("things", KEY)) {
      route.setDown(true);
      assertThat(theirs.commit(change(null, 2))).isTrue();
      route.setDown(false);
      assertThat(turn.commit(change(null, 1))).isFalse();
      assertThat(mine.get("things", KEY)).containsExactly(2);
    }
  }

  @Test
  void callFailsAsUnavailableWhenItsPatienceEnds() {
    try (TestStores.Route route = stores().routeTo(database);
        SharedBackend mine = connect(route.address(), false, Duration.ofMillis(200))) {
      route.setDown(true);
      assertThatThrownBy(() -> mine.get("things", KEY))
          .isInstanceOfSatisfying(
              VfsException.class, e -> assertThat(e.reason()).isEqualTo(Reason.UNAVAILABLE))
          .hasMessageContaining("is away");
    }
  }

  @Test
  void hostsReadOneClock() {
    try (SharedBackend mine = connect(database);
        SharedBackend theirs = connect(database)) {
      Instant before = mine.now();
      Threads.sleep(Duration.ofMillis(5));
      assertThat(theirs.now()).isAfter(before).isBeforeOrEqualTo(mine.now());
    }
  }
}
