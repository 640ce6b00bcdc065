package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import java.time.Duration;
import java.time.InstantSource;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * How to open a vault.
 *
 * @param commitInterval how long a change may wait for its commit
 * @param averageChunkBytes a power of two from 16 to 65,536; small ones are for tests
 * @param backends wraps the backend, so that a test can make it fail
 * @param packs wraps the pack store in the same way
 * @param uptime nanoseconds that pass at the true rate, whatever is done to {@code clock}
 * @param inlineWork whether content is stored on the caller's thread, so that a run can be repeated
 *     exactly
 */
public record VaultOptions(
    boolean readOnly,
    InstantSource clock,
    Duration commitInterval,
    int averageChunkBytes,
    UnaryOperator<StorageBackend> backends,
    UnaryOperator<PackStore> packs,
    LongSupplier uptime,
    boolean inlineWork) {

  public static final VaultOptions DEFAULT =
      new VaultOptions(
          false, InstantSource.system(), Duration.ofSeconds(1), 64 << 10, b -> b, p -> p);

  public VaultOptions {
    if (Integer.bitCount(averageChunkBytes) != 1
        || averageChunkBytes < 16
        || averageChunkBytes > 64 << 10) {
      throw new VfsException(
          Reason.INVALID, "chunks cannot average " + averageChunkBytes + " bytes");
    }
  }

  public VaultOptions(
      boolean readOnly,
      InstantSource clock,
      Duration commitInterval,
      int averageChunkBytes,
      UnaryOperator<StorageBackend> backends,
      UnaryOperator<PackStore> packs) {
    this(
        readOnly,
        clock,
        commitInterval,
        averageChunkBytes,
        backends,
        packs,
        System::nanoTime,
        false);
  }

  public VaultOptions withUptime(LongSupplier value) {
    return new VaultOptions(
        readOnly, clock, commitInterval, averageChunkBytes, backends, packs, value, inlineWork);
  }

  public VaultOptions withInlineWork() {
    return new VaultOptions(
        readOnly, clock, commitInterval, averageChunkBytes, backends, packs, uptime, true);
  }

  public VaultOptions withReadOnly(boolean value) {
    return new VaultOptions(
        value, clock, commitInterval, averageChunkBytes, backends, packs, uptime, inlineWork);
  }

  public VaultOptions withClock(InstantSource value) {
    return new VaultOptions(
        readOnly, value, commitInterval, averageChunkBytes, backends, packs, uptime, inlineWork);
  }

  public VaultOptions withCommitInterval(Duration value) {
    return new VaultOptions(
        readOnly, clock, value, averageChunkBytes, backends, packs, uptime, inlineWork);
  }

  public VaultOptions withAverageChunkBytes(int value) {
    return new VaultOptions(
        readOnly, clock, commitInterval, value, backends, packs, uptime, inlineWork);
  }

  public VaultOptions withStores(
      UnaryOperator<StorageBackend> backendWrapper, UnaryOperator<PackStore> packWrapper) {
    return new VaultOptions(
        readOnly,
        clock,
        commitInterval,
        averageChunkBytes,
        backendWrapper,
        packWrapper,
        uptime,
        inlineWork);
  }
}
