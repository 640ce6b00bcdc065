package io.vaultfs.content;

import static io.vaultfs.testing.Drive.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.history.Version;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.VaultTest;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What storing content costs. */
class ContentTest extends VaultTest {
  private static final int MIB = 1 << 20;

  private Extent rootOf(String path) {
    List<Version> versions = vault.history().versions(path(path));
    return versions.get(versions.size() - 1).content().stored();
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 4096, 100_000, 3 * MIB})
  void treeDependsOnTheBytesAloneNotOnWritesOrCommits(int step) {
    byte[] bytes = randomBytes(1, 9 * MIB);
    drive.write("/whole", bytes);
    try (OpenFile file = drive.open("/pieces", OpenMode.WRITE)) {
      for (int at = 0; at < bytes.length; at += step) {
        file.write(at, ByteBuffer.wrap(bytes, at, Math.min(step, bytes.length - at)));
        if (at % 777_777 < step) {
          sync();
        }
      }
    }
    assertThat(rootOf("/pieces")).isEqualTo(rootOf("/whole"));
  }

  @Test
  void equalContentIsStoredOnceAndInsertionCostsAboutOneChunk() {
    byte[] bytes = randomBytes(2, 16 * MIB);
    drive.write("/a", bytes);
    long first = packBytes();
    drive.write("/b", bytes);
    assertThat(packBytes()).isEqualTo(first);
    ByteBuffer edited = ByteBuffer.allocate(bytes.length + 100);
    edited.put(bytes, 0, 5 * MIB).put(new byte[100]).put(bytes, 5 * MIB, 11 * MIB);
    drive.write("/a", edited.array());
    assertThat(packBytes() - first).isLessThan(200_000);
  }

  @Test
  void textIsCompressedAndNoiseIsNotInflated() {
    drive.write("/noise", randomBytes(3, MIB));
    long noise = packBytes();
    assertThat(noise).isBetween((long) MIB, MIB + MIB / 100L);
    drive.save(
        "/text",
        IntStream.range(0, 100_000).mapToObj(i -> "line " + i).collect(Collectors.joining()));
    assertThat(packBytes() - noise).isLessThan(drive.stat("/text").size() / 4);
  }

  @Test
  void hugeFileIsCopiedAndChangedForWhatChanged() {
    drive.write("/huge", randomBytes(4, MIB));
    try (OpenFile file = drive.open("/huge", OpenMode.WRITE)) {
      while (file.size() < 100L << 30) {
        file.copyFrom(file, 0, file.size(), file.size());
      }
    }
    long before = packBytes();
    try (OpenFile source = drive.open("/huge", OpenMode.READ);
        OpenFile copy = drive.open("/copy", OpenMode.WRITE)) {
      copy.copyFrom(source, 0, 0, Long.MAX_VALUE);
      copy.write(50L << 30, ByteBuffer.wrap(randomBytes(5, 4096)));
      sync();
      ByteBuffer read = ByteBuffer.allocate(8192);
      copy.read(50L << 30, read);
      assertThat(read.array())
          .startsWith(randomBytes(5, 4096))
          .endsWith(Arrays.copyOfRange(randomBytes(4, MIB), 4096, 8192));
    }
    assertThat(packBytes() - before).isLessThan(64 << 10);
  }

  @Test
  void holesCostNothingAndCanBeFound() {
    try (OpenFile file = drive.open("/sparse", OpenMode.WRITE)) {
      file.write(1L << 50, ByteBuffer.wrap(new byte[] {7}));
      assertThat(file.seekData(0)).isEqualTo(1L << 50);
      assertThat(file.seekHole(1L << 50)).isEqualTo((1L << 50) + 1);
      assertRefused(
          Reason.FILE_TOO_BIG,
          "1 EiB",
          () -> file.write(OpenFile.MAX_SIZE, ByteBuffer.allocate(1)));
    }
    assertThat(drive.stat("/sparse").blocks()).isEqualTo(1);
    assertThat(packBytes()).isLessThan(1000);
  }

  @Test
  void smallAppendsAreMergedWithoutNewVersionOrTime() {
    byte[] bytes = randomBytes(6, 30_000);
    for (int at = 0; at < bytes.length; at += 100) {
      try (OpenFile file = drive.open("/log", OpenMode.WRITE)) {
        file.append(ByteBuffer.wrap(bytes, at, 100));
      }
      sync();
    }
    Attributes before = drive.stat("/log");
    assertThat(vault.maintenance().mergeExtents(Progress.NONE)).isEqualTo(1);
    assertThat(drive.stat("/log")).isEqualTo(before);
    drive.write("/log", bytes);
    assertThat(vault.history().versions(path("/log"))).hasSize(300);
    forgetHistory(0);
    assertThat(packBytes()).isLessThan(bytes.length + 500);
    assertThat(drive.read("/log")).isEqualTo(bytes);
  }
}
