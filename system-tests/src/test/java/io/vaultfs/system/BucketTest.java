package io.vaultfs.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Reason;
import io.vaultfs.source.SyncJob;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.storage.s3.S3Provider;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.Servers;
import io.vaultfs.testing.VaultTest;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

@Tag("slow")
class BucketTest extends VaultTest {
  private final String address = Servers.newStore();
  private final Path objects = Servers.filesOf(address);

  private PackStore openStore() {
    return openStore(0);
  }

  private PackStore openStore(long cacheBytes) {
    return new S3Provider()
        .open(
            address, folder.resolveSibling("cache"), () -> cacheBytes, () -> Duration.ofSeconds(5));
  }

  private static void put(PackStore packs, long id, byte[] bytes) {
    try (PackStore.Writer writer = packs.create(new PackId(id)).orElseThrow()) {
      writer.append(bytes, bytes.length);
      writer.sync();
    }
  }

  private static byte[] read(PackStore packs, long id, long offset, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    packs.read(new PackId(id), offset, bytes);
    return bytes.array();
  }

  @Test
  void readsRangesThroughCacheThatStaysBounded() {
    byte[] bytes = Drive.randomBytes(1, 45 << 20);
    try (PackStore packs = openStore()) {
      put(packs, 1, bytes);
      packs.dropCache();
      assertThat(read(packs, 1, (4 << 20) - 5, 10))
          .isEqualTo(Arrays.copyOfRange(bytes, (4 << 20) - 5, (4 << 20) + 5));
      assertThat(Arrays.mismatch(read(packs, 1, 0, bytes.length), bytes)).isEqualTo(-1);
      assertThat(HostFiles.size(folder.resolveSibling("cache"))).isBetween(1L, 32L << 20);
      assertRefused(Reason.IO_ERROR, "cut short", () -> read(packs, 1, bytes.length - 1, 2));
      assertRefused(Reason.IO_ERROR, "cut short", () -> read(packs, 1, 100 << 20, 2));
      packs.delete(new PackId(1));
      assertRefused(Reason.IO_ERROR, "missing", () -> read(packs, 1, 0, 1));
    }
  }

  @Test
  void readsAheadAcrossPacksOfAnySize() {
    List<Integer> sizes = List.of((32 << 20) + 7, 24 << 20, 5 << 20, 100, 9 << 20);
    try (PackStore packs = openStore(1L << 30)) {
      for (int id = 0; id < sizes.size(); id++) {
        put(packs, id + 1, Drive.randomBytes(id, sizes.get(id)));
      }
      packs.dropCache();
      for (int id = 0; id < sizes.size(); id++) {
        byte[] expected = Drive.randomBytes(id, sizes.get(id));
        assertThat(Arrays.mismatch(read(packs, id + 1, 0, expected.length), expected))
            .isEqualTo(-1);
      }
      assertRefused(Reason.IO_ERROR, "cut short", () -> read(packs, 3, 8 << 20, 1));
    }
  }

  @Test
  void listsMoreThanOnePage() throws IOException {
    Files.createDirectories(objects.resolve("packs"));
    for (int i = 1; i <= 1001; i++) {
      Files.write(objects.resolve("packs/%016x.pack".formatted(i)), new byte[i]);
    }
    try (PackStore packs = openStore()) {
      assertThat(packs.list())
          .hasSize(1001)
          .allSatisfy((pack, size) -> assertThat(size).isEqualTo(pack.value()));
    }
  }

  @Test
  void twoVaultsNeverShareAPrefix() {
    Layout layout = new Layout("lmdb", "", address);
    Vault.create(folder.resolveSibling("one"), layout, options());
    assertRefused(
        Reason.NOT_EMPTY,
        "choose another prefix",
        () -> Vault.create(folder.resolveSibling("two"), layout, options()));
  }

  private String counts() {
    SyncJob job = vault.sources().sync("b", false, Progress.NONE).job();
    return List.of(
            job.added(), job.changed(), job.moved(), job.deleted(), job.bytesRead(), job.failed())
        .toString();
  }

  @Test
  void sourceTakesObjectsWithoutEtagAndNoVaultsStore() throws IOException {
    Files.writeString(Files.createDirectories(objects).resolve("plain"), "text");
    String inner = address.replace("?", "/inner?");
    Vault.create(folder.resolveSibling("inner"), new Layout("lmdb", "", inner), options());
    try (Vault other = Vault.open(folder.resolveSibling("inner"))) {
      new Drive(other.vfs()).save("/f", "packed");
    }
    vault.sources().add("b", address, path("/in"));
    vault.sources().add("c", inner, path("/other"));

    assertThat(counts()).isEqualTo("[2, 0, 0, 0, 40, 0]");
    assertThat(drive.text("/in/plain")).isEqualTo("text");
    assertRefused(
        Reason.INVALID, "a vault's store", () -> vault.sources().sync("c", false, Progress.NONE));
  }

  @Test
  void sourceReadsOnlyWhatHasAnotherEtag() {
    try (S3Client s3 =
        S3Client.builder()
            .endpointOverride(URI.create(Servers.fact("ENDPOINT")))
            .region(Region.US_EAST_1)
            .forcePathStyle(true)
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .build()) {
      String prefix = objects.getFileName() + "/";
      BiConsumer<String, String> put =
          (key, text) ->
              s3.putObject(
                  request -> request.bucket("bucket").key(prefix + key),
                  RequestBody.fromString(text));
      put.accept("a b+é%/one", "one");
      put.accept("two", "two");
      put.accept("empty", "");
      vault.sources().add("b", address, path("/in"));
      assertThat(counts()).isEqualTo("[3, 0, 0, 0, 6, 0]");
      assertThat(counts()).isEqualTo("[0, 0, 0, 0, 0, 0]");

      put.accept("two", "TWO");
      s3.deleteObject(request -> request.bucket("bucket").key(prefix + "empty"));
      assertThat(counts()).isEqualTo("[0, 1, 0, 1, 3, 0]");
    }
    assertThat(drive.text("/in/a b+é%/one")).isEqualTo("one");
    assertThat(drive.versions("/in/two")).containsExactly("two", "TWO");
    assertRefused(
        Reason.UNAVAILABLE,
        "NoSuchBucket",
        () -> vault.sources().add("c", address.replace("bucket", "absent"), path("/other")));
  }
}
