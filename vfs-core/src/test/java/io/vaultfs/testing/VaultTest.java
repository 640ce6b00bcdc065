package io.vaultfs.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Key;
import io.vaultfs.store.Table;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** A test on a vault in a temporary folder. It commits only when asked to. */
@Tag(TestStores.TAG)
public abstract class VaultTest {
  protected final ManualClock clock = new ManualClock();
  protected final Spy spy = new Spy();
  protected Path folder;
  protected Vault vault;
  protected Drive drive;

  protected TestStores stores() {
    return TestStores.chosen();
  }

  protected String backend() {
    return stores().localBackends().get(0);
  }

  protected Layout newLayout() {
    return Layout.local(backend());
  }

  protected VaultOptions options() {
    return spy.watching(
        VaultOptions.DEFAULT
            .withClock(clock)
            .withUptime(clock::uptimeNanos)
            .withCommitInterval(Duration.ofDays(1)));
  }

  @BeforeEach
  final void createVault(@TempDir Path temporary) {
    folder = temporary.resolve("vault");
    Vault.create(folder, newLayout(), options());
    open();
  }

  protected final void open() {
    vault = Vault.open(folder, options());
    drive = new Drive(vault.vfs());
  }

  protected final void reopen() {
    vault.close();
    open();
  }

  /** Loses what has not been committed, and opens the vault again. */
  protected final void crash() {
    spy.failOn("backend.commit", "the power is off");
    try {
      vault.close();
    } catch (VfsException e) {
      assertThat(e).hasMessageContaining("the power is off");
    }
    spy.onCall(call -> {});
    open();
  }

  @AfterEach
  final void closeVault() {
    vault.close();
  }

  /** Replaces a record of a local backend behind the vault's back, or with null, removes it. */
  protected final void tamper(Table<?> table, Key key, byte[] value) {
    vault.close();
    try (StorageBackend store = Backends.named(backend()).open(vault.folder().metadata(), false)) {
      store.commit(
          new StorageCommand(
              List.of(), List.of(new StorageCommand.Cell(table.name(), key.bytes(), value))));
    }
    open();
  }

  protected final void sync() {
    vault.vfs().sync();
  }

  protected final long packBytes() {
    sync();
    return HostFiles.size(vault.folder().packs());
  }

  /** Drops all history but snapshots and the last versions, and all garbage. */
  protected final void forgetHistory(int lastVersions) {
    vault
        .maintenance()
        .prune(Retention.youngerThan(Duration.ZERO, lastVersions), false, Progress.NONE);
    vault.maintenance().compact(false, Progress.NONE);
  }

  protected static VaultPath path(String text) {
    return VaultPath.parse(text);
  }

  protected static void assertRefused(Reason reason, String message, Runnable action) {
    assertThatThrownBy(action::run)
        .isInstanceOfSatisfying(VfsException.class, e -> assertThat(e.reason()).isEqualTo(reason))
        .hasMessageContaining(message);
  }
}
