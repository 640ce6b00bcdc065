package io.vaultfs.check;

import io.vaultfs.spi.ForwardingBackend;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A backend whose wrong counters read as safe ones, and are replaced by its first commit. Snapshots
 * show what is stored, so that a check reports the fault until then.
 */
public final class MendedCounters extends ForwardingBackend {
  private static final Logger LOG = LoggerFactory.getLogger(MendedCounters.class);

  private volatile List<StorageCommand.Cell> mended;

  private MendedCounters(StorageBackend backend, List<StorageCommand.Cell> mended) {
    super(backend);
    this.mended = mended;
  }

  /**
   * The backend itself if its counters are right. Those of a shared one are mended at once, for all
   * hosts.
   */
  public static StorageBackend over(StorageBackend backend) {
    List<StorageCommand.Cell> stored = new ArrayList<>();
    List<StorageCommand.Cell> mended = new ArrayList<>();
    try (StorageSnapshot snapshot = backend.snapshot()) {
      new CounterFloors(snapshot)
          .wrong()
          .forEach(
              (counter, value) -> {
                LOG.warn(
                    "The counter '{}' is lost or damaged, and goes on from {}", counter, value);
                StorageCommand.Cell cell = counter.cell(value);
                mended.add(cell);
                stored.add(
                    new StorageCommand.Cell(
                        cell.collection(),
                        cell.key(),
                        snapshot.get(cell.collection(), cell.key())));
              });
    }
    if (mended.isEmpty()) {
      return backend;
    }
    if (backend instanceof SharedBackend) {
      // If the predicates fail, another host has just done the same.
      backend.commit(new StorageCommand(stored, mended));
      return backend;
    }
    return new MendedCounters(backend, mended);
  }

  private Optional<StorageCommand.Cell> mendedCell(String collection, byte[] key) {
    return mended.stream()
        .filter(cell -> cell.collection().equals(collection) && Arrays.equals(cell.key(), key))
        .findAny();
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    Optional<StorageCommand.Cell> cell = mendedCell(collection, key);
    return cell.isPresent() ? cell.get().value() : below.get(collection, key);
  }

  @Override
  public synchronized boolean commit(StorageCommand command) {
    if (mended.isEmpty()) {
      return below.commit(command);
    }
    List<StorageCommand.Cell> cells = new ArrayList<>(mended);
    cells.addAll(command.mutations());
    boolean applied = command.holdsIn(this) && below.commit(new StorageCommand(List.of(), cells));
    if (applied) {
      mended = List.of();
    }
    return applied;
  }
}
