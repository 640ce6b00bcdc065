package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageCommand.Cell;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every backend must do. */
public abstract class StorageContract {
  private static final HexFormat HEX = HexFormat.of();

  private Path folder;
  private StorageBackend store;

  /** Makes an empty store. One that is not local leaves the folder alone. */
  protected abstract StorageBackend create(Path folder);

  protected abstract StorageBackend open(Path folder, boolean readOnly);

  /** Makes the closed store go missing. */
  protected abstract void lose(Path folder) throws IOException;

  @BeforeEach
  void createStore(@TempDir Path temporary) throws IOException {
    folder = Files.createDirectory(temporary.resolve("a b?c=d#é%41"));
    store = create(folder);
  }

  @AfterEach
  void close() {
    store.close();
  }

  private void reopen(boolean readOnly) {
    store.close();
    store = open(folder, readOnly);
  }

  private static Cell cell(String key, String value) {
    return new Cell("things", HEX.parseHex(key), value == null ? null : HEX.parseHex(value));
  }

  private void commit(Cell... cells) {
    assertThat(store.commit(new StorageCommand(List.of(), List.of(cells)))).isTrue();
  }

  private static List<String> scan(StorageReader reader, String from, String to, int limit) {
    return reader
        .scan("things", HEX.parseHex(from), to == null ? null : HEX.parseHex(to), limit)
        .stream()
        .map(record -> HEX.formatHex(record.key()) + "=" + HEX.formatHex(record.value()))
        .toList();
  }

  private static List<String> all(StorageReader reader) {
    return scan(reader, "", null, Integer.MAX_VALUE);
  }

  @Test
  void collectionsStartEmptyAndStayApart() {
    assertThat(store.get("things", new byte[] {1})).isNull();
    assertThat(all(store)).isEmpty();
    commit(cell("01", "aa"), new Cell("others", new byte[] {1}, new byte[] {2}));
    assertThat(all(store)).containsExactly("01=aa");
    assertThat(store.collections()).containsExactlyInAnyOrder("things", "others");
  }

  @Test
  void keysSortAsUnsignedBytes() {
    commit(
        cell("ff", "04"), cell("80", "03"), cell("7f00", "02"), cell("7f", "01"), cell("00", ""));
    assertThat(all(store)).containsExactly("00=", "7f=01", "7f00=02", "80=03", "ff=04");
    assertThat(scan(store, "7f", "ff", 9)).containsExactly("7f=01", "7f00=02", "80=03");
    assertThat(scan(store, "7f01", null, 1)).containsExactly("80=03");
    assertThat(store.get("things", new byte[] {0})).isEmpty();
  }

  @Test
  void mutationsApplyInOrder() {
    commit(
        cell("01", "aa"), cell("01", null), cell("02", null), cell("02", "bb"), cell("02", "cc"));
    assertThat(all(store)).containsExactly("02=cc");
  }

  @Test
  void failedPredicateAppliesNothing() {
    commit(cell("01", "aa"));
    List<Cell> change = List.of(cell("03", "cc"));
    assertThat(store.commit(new StorageCommand(List.of(cell("01", "bb")), change))).isFalse();
    assertThat(store.commit(new StorageCommand(List.of(cell("01", null)), change))).isFalse();
    assertThat(all(store)).containsExactly("01=aa");
    assertThat(
            store.commit(new StorageCommand(List.of(cell("01", "aa"), cell("02", null)), change)))
        .isTrue();
    assertThat(all(store)).containsExactly("01=aa", "03=cc");
  }

  @Test
  void failedCommitAppliesNothing() {
    commit(cell("00".repeat(511), "aa"));
    assertThatThrownBy(() -> commit(cell("01", "bb"), cell("00".repeat(512), "cc")))
        .isInstanceOf(VfsException.class);
    commit(cell("02", "dd"));
    assertThat(all(store)).containsExactly("00".repeat(511) + "=aa", "02=dd");
  }

  @Test
  void predicatesHoldAgainstOtherThreads() {
    IntStream.range(0, 4)
        .parallel()
        .forEach(
            thread -> {
              for (int added = 0; added < 10; ) {
                byte[] seen = store.get("things", new byte[] {1});
                Cell next =
                    new Cell(
                        "things",
                        new byte[] {1},
                        new byte[] {(byte) (seen == null ? 1 : seen[0] + 1)});
                added +=
                    store.commit(
                            new StorageCommand(
                                List.of(new Cell("things", new byte[] {1}, seen)), List.of(next)))
                        ? 1
                        : 0;
              }
            });
    assertThat(store.getAll("things", List.of(new byte[] {2}, new byte[] {1})))
        .singleElement()
        .extracting(KeyValue::value)
        .isEqualTo(new byte[] {40});
  }

  @Test
  void snapshotIgnoresLaterCommits() {
    commit(cell("01", "aa"));
    try (StorageSnapshot snapshot = store.snapshot()) {
      commit(cell("01", null), cell("02", "bb"), new Cell("later", new byte[] {1}, new byte[1]));
      assertThat(CompletableFuture.supplyAsync(() -> all(snapshot)).join())
          .containsExactly("01=aa");
      assertThat(snapshot.get("later", new byte[] {1})).isNull();
      assertThat(all(store)).containsExactly("02=bb");
    }
  }

  @Test
  void readersSeeWholeCommitsWhileItCommitsAndCompacts() {
    commit(cell("01", "00"), cell("02", "00"));
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> reader =
        CompletableFuture.runAsync(
            () -> {
              while (!done.get()) {
                assertThat(all(store).stream().map(row -> row.substring(3)).distinct()).hasSize(1);
              }
            });
    for (int i = 0; i < 100; i++) {
      commit(cell("01", HEX.toHexDigits((byte) i)), cell("02", HEX.toHexDigits((byte) i)));
      if (i % 20 == 0) {
        store.compact();
      }
    }
    done.set(true);
    reader.join();
  }

  @Test
  void compactingGivesSpaceBackAndLeavesNoTrace() throws IOException {
    byte[] secret = "a secret ".repeat(200_000).getBytes(UTF_8);
    commit(cell("01", "aa"), new Cell("things", new byte[] {2}, secret));
    reopen(false);
    assertThat(store.get("things", new byte[] {2})).isEqualTo(secret);
    commit(cell("02", null));
    store.compact();
    assertThat(store.bytesOnDisk()).isLessThan(secret.length / 4);
    for (Path file : HostFiles.list(folder)) {
      assertThat(Files.readString(file, ISO_8859_1)).doesNotContain("a secret");
      assertThat(Files.getPosixFilePermissions(file)).isEqualTo(HostFiles.PRIVATE_FILE.value());
    }
    assertThat(all(store)).containsExactly("01=aa");
  }

  @Test
  void readOnlyStoreReadsAndRefusesCommits() {
    commit(cell("01", "aa"));
    reopen(true);
    assertThat(all(store)).containsExactly("01=aa");
    assertThatThrownBy(() -> commit(cell("02", "bb"))).hasMessageContaining("read-only");
  }

  @Test
  void closedOrMissingStoreIsAnError() throws IOException {
    store.close();
    assertThatThrownBy(() -> all(store)).hasMessageContaining("closed");
    lose(folder);
    assertThatThrownBy(() -> reopen(false)).hasMessageContaining("missing");
    assertThat(folder).isEmptyDirectory();
  }
}
