package io.vaultfs.storage.s3;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.ClaimedPackStore;
import io.vaultfs.spi.PackId;
import io.vaultfs.support.OpenFiles;
import io.vaultfs.support.Threads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Each pack is one object, named by its number. */
final class S3PackStore implements ClaimedPackStore {
  private static final Pattern NAME = Pattern.compile("([0-9a-f]{16})\\.pack");

  /** An open file takes up the disk even after the cache has dropped it. */
  private static final int OPEN_BLOCKS = 8;

  private final Bucket bucket;
  private final BlockCache cache;
  private final String folder;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("s3"));
  private final Downloads downloads;
  private final ReadAhead readAhead;
  private final OpenFiles<Path> files = new OpenFiles<>(OPEN_BLOCKS, path -> path);

  S3PackStore(Bucket bucket, BlockCache cache) {
    this.bucket = bucket;
    this.cache = cache;
    this.folder = bucket.address().prefix() + "packs/";
    this.downloads = new Downloads(bucket, this::keyOf, cache, threads);
    this.readAhead = new ReadAhead(downloads, cache);
  }

  private String keyOf(PackId id) {
    return folder + HexFormat.of().toHexDigits(id.value()) + ".pack";
  }

  @Override
  public Optional<String> claim() {
    return Claim.read(bucket);
  }

  @Override
  public void setClaim(String token) {
    Claim.write(bucket, token);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public Optional<Writer> create(PackId id) {
    return Optional.of(new Upload(id, bucket, keyOf(id), cache, threads));
  }

  @Override
  public void read(PackId id, long offset, ByteBuffer into) {
    int start = into.position();

    try {
      while (into.hasRemaining()) {
        long at = offset + into.position() - start;
        Block block = Block.at(id, at);
        readAhead.reading(block);
        Path file = downloads.fileOf(block);
        try {
          if (files.read(file, at - block.start(), into) < 0) {
            throw VfsException.damaged(id + " is cut short");
          }
        } catch (NoSuchFileException pushedOut) {
          cache.forget(block::equals);
          if (cache.find(block).equals(Optional.of(file))) {
            throw pushedOut;
          }
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot read " + id + " from the cache", e);
    }
  }

  @Override
  public Map<PackId, Long> list() {
    Map<PackId, Long> sizes = new HashMap<>();
    bucket.list(
        folder,
        page -> {
          for (S3Object object : page.contents()) {
            Matcher name = NAME.matcher(object.key().substring(folder.length()));
            if (name.matches()) {
              sizes.put(new PackId(HexFormat.fromHexDigitsToLong(name.group(1))), object.size());
            }
          }
          return true;
        });
    return sizes;
  }

  @Override
  public void delete(PackId id) {
    bucket.call(
        s3 -> s3.deleteObject(request -> request.bucket(bucket.address().bucket()).key(keyOf(id))));
    cache.forget(block -> block.pack().equals(id));
    files.closeAll();
  }

  @Override
  public void dropCache() {
    cache.forget(block -> true);
    files.closeAll();
  }

  @Override
  public void close() {
    threads.shutdown();
    bucket.close();
    cache.close();
    files.closeAll();
  }
}
