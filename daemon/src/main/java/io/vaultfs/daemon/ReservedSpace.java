package io.vaultfs.daemon;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.ForwardingBackend;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.vault.VaultOptions;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds some of the vault's disk in a file with no name, and gives it up when a write finds the
 * disk full. Writers to the vault stop well before that, so it is for when another program fills
 * the disk: what was accepted can still be committed, and files can still be deleted and collected.
 */
public final class ReservedSpace {
  private static final Logger LOG = LoggerFactory.getLogger(ReservedSpace.class);
  private static final long MIN_BYTES = 4L << 20;
  private static final long MAX_BYTES = 128L << 20;

  private final Path folder;
  private final long bytes;

  /** The file's descriptor, or -1. Changed under this object's monitor. */
  private volatile int held = -1;

  private boolean unsupported;

  public ReservedSpace(Path folder) {
    this.folder = folder;
    this.bytes = Math.max(MIN_BYTES, Math.min(MAX_BYTES, folder.toFile().getTotalSpace() / 50));
  }

  /** Options with which a vault takes the reserve as it opens, and falls back on it. */
  public VaultOptions guarding(VaultOptions options) {
    return options.withStores(
        backend -> backend instanceof SharedBackend ? backend : new GuardedBackend(backend),
        packs -> packs.isRemote() ? packs : new GuardedPacks(packs));
  }

  private synchronized void take() {
    if (held >= 0 || unsupported || folder.toFile().getUsableSpace() < 3 * bytes) {
      return;
    }
    Path file = folder.resolve("reserve");
    int descriptor =
        LibC.C.open(LibC.path(file), LibC.O_WRONLY | LibC.O_CREAT | LibC.O_CLOEXEC, 0600);
    unsupported =
        descriptor < 0 || !file.toFile().delete() || LibC.C.fallocate(descriptor, 0, 0, bytes) != 0;
    if (unsupported) {
      LOG.info("The vault's disk cannot set space aside");
      LibC.C.close(descriptor);
    } else {
      held = descriptor;
    }
  }

  private synchronized boolean release() {
    int descriptor = held;
    held = -1;
    return descriptor >= 0 && LibC.C.close(descriptor) == 0;
  }

  /** For writes that change nothing when they fail. A sync is not one of those. */
  private <T> T retrying(Supplier<T> write) {
    try {
      return write.get();
    } catch (VfsException e) {
      // LMDB reports a write that was cut short as an I/O error.
      if (e.reason() != Reason.NO_SPACE && folder.toFile().getUsableSpace() >= MIN_BYTES) {
        throw e;
      }
      if (release()) {
        LOG.warn("Something else has filled the vault's disk; using the reserve");
      }
      return write.get();
    }
  }

  private final class GuardedBackend extends ForwardingBackend {

    GuardedBackend(StorageBackend backend) {
      super(backend);
      take();
    }

    @Override
    public boolean commit(StorageCommand command) {
      boolean applied = retrying(() -> below.commit(command));
      if (held < 0) {
        take();
      }
      return applied;
    }

    @Override
    public void close() {
      release();
      below.close();
    }
  }

  private final class GuardedPacks implements PackStore {
    private final PackStore packs;

    GuardedPacks(PackStore packs) {
      this.packs = packs;
    }

    @Override
    public Optional<Writer> create(PackId id) {
      return retrying(() -> packs.create(id)).map(GuardedWriter::new);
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

  private final class GuardedWriter implements PackStore.Writer {
    private final PackStore.Writer writer;

    GuardedWriter(PackStore.Writer writer) {
      this.writer = writer;
    }

    @Override
    public void append(byte[] record, int length) {
      retrying(
          () -> {
            writer.append(record, length);
            return true;
          });
    }

    @Override
    public void sync() {
      writer.sync();
    }

    @Override
    public void close() {
      writer.close();
    }
  }
}
