package io.vaultfs.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/**
 * Cuts the power at each call that the same work makes to the stores, and tears what was not
 * synced.
 */
class TornWritesTest extends BackendsTest {
  private static final int SAVES = 4;
  private static final Set<String> WRITES =
      Set.of(
          "packs.create",
          "pack.append",
          "pack.sync",
          "packs.delete",
          "backend.commit",
          "backend.compact");

  private final Map<PackId, Long> syncedBytes = new ConcurrentHashMap<>();
  private int acknowledged;

  @Override
  protected VaultOptions options() {
    VaultOptions watched = super.options();
    return watched.withStores(
        watched.backends(), packs -> watched.packs().apply(new SyncLog(packs, syncedBytes)));
  }

  private static byte[] content(int save) {
    return Drive.randomBytes(save, 1500 + 1000 * save);
  }

  private void work() {
    for (int save = 1; save <= SAVES; save++) {
      drive.write("/draft", content(save));
      drive.move("/draft", "/f");
      sync();
      acknowledged = save;
      if (save % 2 == 0) {
        forgetHistory(1);
      }
    }
  }

  @Test
  void everyStepLeavesTheOldFileOrTheNew() throws IOException {
    Random random = new Random(1);
    int step = 0;
    for (boolean cut = true; cut; ) {
      drive.write("/f", content(0));
      forgetHistory(1);
      acknowledged = 0;
      cut = workUntilCall(++step);
      assertThat(step).as("calls of the stores").isLessThan(200);
      tear(random);
      open();
      assertThat(vault.checker().check(true, Progress.NONE).findings())
          .as("step %d", step)
          .isEmpty();
      assertThat(drive.read("/f"))
          .as("step %d", step)
          .isIn(content(acknowledged), content(acknowledged + 1));
    }
    assertThat(step).isGreaterThan(5 * SAVES);
  }

  /** The call and all after it fail. So a commit's answer can be lost, as its successor fails. */
  private boolean workUntilCall(int fatal) {
    AtomicInteger calls = new AtomicInteger();
    spy.onCall(
        call -> {
          if (WRITES.contains(call) && calls.incrementAndGet() >= fatal) {
            throw VfsException.damaged("the power is off");
          }
        });
    try (Vault running = vault) {
      work();
    } catch (VfsException e) {
      assertThat(e).hasMessageContaining("the power is off");
    }
    spy.onCall(call -> {});
    return calls.get() >= fatal;
  }

  /** What was not synced is cut off anywhere, and what is left of it is noise. */
  private void tear(Random random) throws IOException {
    for (Map.Entry<PackId, Long> pack : syncedBytes.entrySet()) {
      Path path =
          vault.folder().packs().resolve("00000/%08x.pack".formatted(pack.getKey().value()));
      if (Files.exists(path)) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
          int unsynced = (int) (file.length() - pack.getValue());
          file.setLength(pack.getValue());
          file.seek(pack.getValue());
          file.write(Drive.randomBytes(1, random.nextInt(unsynced + 1)));
        }
      }
    }
    syncedBytes.clear();
  }

  /** Notes how much of each new pack is durable. */
  private record SyncLog(PackStore packs, Map<PackId, Long> synced) implements PackStore {
    @Override
    public Optional<Writer> create(PackId id) {
      return packs.create(id).map(writer -> logging(id, writer));
    }

    private Writer logging(PackId id, Writer writer) {
      synced.put(id, 0L);
      AtomicLong size = new AtomicLong();
      return new Writer() {
        @Override
        public void append(byte[] bytes, int length) {
          writer.append(bytes, length);
          size.addAndGet(length);
        }

        @Override
        public void sync() {
          synced.put(id, size.get());
        }

        @Override
        public void close() {
          writer.close();
        }
      };
    }

    @Override
    public void read(PackId id, long offset, ByteBuffer into) {
      packs.read(id, offset, into);
    }

    @Override
    public Map<PackId, Long> list() {
      return packs.list();
    }

    @Override
    public void delete(PackId id) {
      packs.delete(id);
    }

    @Override
    public void close() {
      packs.close();
    }
  }
}
