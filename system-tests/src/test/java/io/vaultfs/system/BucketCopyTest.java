package io.vaultfs.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Identity;
import io.vaultfs.store.StoredRows;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.Folders;
import io.vaultfs.testing.Servers;
import io.vaultfs.vault.Adoption;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Copies of the folder of a vault that has one host, and its packs in a bucket. */
@Tag("slow")
class BucketCopyTest {
  private final String address = Servers.newStore();
  private Path original;
  private Path copy;

  @BeforeEach
  void createVault(@TempDir Path temporary) {
    original = temporary.resolve("original");
    copy = temporary.resolve("copy");
    Vault.create(original, new Layout("lmdb", "", address), VaultOptions.DEFAULT);
    save(original, "/common");
  }

  private static void in(Path path, Consumer<Vault> work) {
    try (Vault vault = Vault.open(path)) {
      work.accept(vault);
    }
  }

  private static void save(Path path, String file) {
    in(path, vault -> new Drive(vault.vfs()).save(file, "text of " + file));
  }

  private static void assertHas(Path path, String file) {
    in(path, vault -> assertThat(new Drive(vault.vfs()).text(file)).isEqualTo("text of " + file));
  }

  private static void purge(Path path, String file) {
    in(path, vault -> vault.maintenance().purge(VaultPath.parse(file), false, Progress.NONE));
  }

  private static void compact(Path path) {
    in(path, vault -> vault.maintenance().compact(false, Progress.NONE));
  }

  private long packs() throws IOException {
    return HostFiles.list(Servers.filesOf(address).resolve("packs")).size();
  }

  @Test
  void freshCopyReadsButNeitherUploadsNorDeletes() throws IOException {
    Folders.copy(original, copy);
    assertHas(copy, "/common");
    assertThatThrownBy(() -> save(copy, "/own")).hasMessageContaining("is a copy of " + original);
    assertThatThrownBy(() -> purge(copy, "/common")).hasMessageContaining("vaultfs adopt");
    assertThat(packs()).isEqualTo(1);
    assertHas(original, "/common");
    save(original, "/more");
  }

  @Test
  void olderCopyThatIsPutBackInPlaceCollectsNothing() throws IOException {
    Folders.copy(original, copy);
    save(original, "/thesis");
    Folders.copy(copy, original);
    assertThatThrownBy(() -> compact(original)).hasMessageContaining("is an older copy");
    assertThat(packs()).isEqualTo(2);
  }

  @Test
  void copyWhoseOriginalIsOutOfSightWritesAndDeletesNothing() throws IOException {
    Folders.copy(original, copy);
    Path away =
        Files.move(original, Files.createDirectory(copy.resolveSibling("away")).resolve("v"));
    save(copy, "/own");
    assertThatThrownBy(() -> purge(copy, "/common")).hasMessageContaining("may be a copy");
    assertThatThrownBy(() -> compact(away)).hasMessageContaining("is an older copy");
    assertHas(away, "/common");
    assertHas(copy, "/own");
  }

  @Test
  void newVaultDropsNoRecordsThatAnotherFolderPutInTheSchema() {
    String database = Servers.newDatabase();
    SharedProvider postgres = Backends.shared("postgres").orElseThrow();
    postgres.create(database);
    try (StorageBackend there = postgres.open(database, false, () -> Duration.ofSeconds(5))) {
      there.commit(new StorageCommand(List.of(), List.of(Identity.ID.cell(7))));
      Layout layout = new Layout("postgres", database, Servers.newStore());
      assertThatThrownBy(() -> Vault.create(copy, layout, VaultOptions.DEFAULT))
          .hasMessageContaining("has records in that schema");
      assertThat(Identity.ID.get(new StoredRows(there))).isEqualTo(7);
    }
  }

  @Test
  void movedFolderKeepsItsBucket() throws IOException {
    Files.move(original, copy);
    save(copy, "/more");
    purge(copy, "/common");
    assertThat(packs()).isEqualTo(1);
    assertHas(copy, "/more");
  }

  @Test
  void adoptingTurnsTheOriginalIntoTheCopy() {
    Folders.copy(original, copy);
    in(copy, vault -> assertThat(vault.copier().adopt(false)).isEqualTo(new Adoption(false, true)));
    save(copy, "/own");
    assertThatThrownBy(() -> compact(original)).hasMessageContaining("is an older copy");
    purge(copy, "/common");
    assertHas(copy, "/own");
  }

  @Test
  void upToDateCopyFromBeforeTheNoteDeletesNothing() throws IOException {
    Folders.copy(original, copy);
    Path remote = copy.resolve("remote.conf");
    Files.writeString(
        Servers.filesOf(address).resolve("vaultfs"),
        Files.readString(remote).replaceFirst("(?s).*claim = ", "").strip());
    Files.delete(copy.resolve("metadata/bucket"));
    Files.setLastModifiedTime(remote, FileTime.from(Instant.now().minusSeconds(60)));
    assertThatThrownBy(() -> purge(copy, "/common")).hasMessageContaining("may be a copy");
    assertThat(packs()).isEqualTo(1);
  }

  @Test
  void copyFromBeforeTheNoteSparesLaterPacks() throws IOException {
    Folders.copy(original, copy);
    Path claim = Servers.filesOf(address).resolve("vaultfs");
    save(original, "/thesis");
    Files.writeString(
        claim,
        Files.readString(copy.resolve("remote.conf")).replaceFirst("(?s).*claim = ", "").strip());
    for (Path each : List.of(original, copy)) {
      Files.delete(each.resolve("metadata/bucket"));
    }
    assertThatThrownBy(() -> compact(copy)).hasMessageContaining("may be a copy");
    purge(original, "/common");
    assertHas(original, "/thesis");
  }
}
