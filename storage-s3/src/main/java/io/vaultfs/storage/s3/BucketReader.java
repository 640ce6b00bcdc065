package io.vaultfs.storage.s3;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * The objects below a prefix as a tree. An object's revision is its ETag, and it has no identity.
 */
final class BucketReader implements SourceReader {
  /** Where a server lists none, the size and the time alone tell of a change. */
  private static final String NO_ETAG = "none";

  /** Listings give whole seconds, so a newer object could change again with no sign in its time. */
  private static final Duration CLOCK_TICK = Duration.ofSeconds(2);

  private final Bucket bucket;
  private final Access owner;

  /** What is in each folder. One listing finds all, in a request for each thousand objects. */
  private final Map<VaultPath, Map<Name, SourceEntry>> folders = new HashMap<>();

  private final Map<VaultPath, List<String>> misfits = new HashMap<>();

  /** By key. */
  private final Map<String, S3Object> objects = new LinkedHashMap<>();

  BucketReader(Bucket bucket, Access owner) {
    this.bucket = bucket;
    this.owner = owner;
  }

  @Override
  public SourceEntry root() {
    bucket.list(bucket.address().prefix(), page -> false);
    return folder(VaultPath.ROOT, Instant.EPOCH);
  }

  private SourceEntry folder(VaultPath path, Instant time) {
    return new SourceEntry(
        path, NewFile.directory(owner.withMode(0755)), 0, Times.all(time), "", "folder", false);
  }

  @Override
  public List<SourceEntry> list(SourceEntry folder, BiConsumer<VaultPath, VfsException> onFailure) {
    if (folders.isEmpty()) {
      bucket.list(
          bucket.address().prefix(),
          page -> {
            page.contents().forEach(object -> objects.put(object.key(), object));
            return true;
          });
      // A vault's own store would grow with each sync.
      List<String> stores =
          objects.values().stream().filter(Claim::isClaim).map(Claim::prefixOf).toList();
      if (stores.contains(bucket.address().prefix())) {
        throw new VfsException(
            Reason.INVALID,
            bucket.address() + " is a vault's store; a source must be apart from it");
      }
      objects.values().stream()
          .filter(
              object ->
                  stores.stream().noneMatch(store -> object.key().startsWith(store + "packs/")))
          .forEach(this::add);
    }
    for (String key : misfits.getOrDefault(folder.path(), List.of())) {
      onFailure.accept(
          folder.path().resolve(Name.of("?")),
          new VfsException(
              Reason.INVALID, "the key '" + key + "' does not do as a path, or is a folder's too"));
    }
    return List.copyOf(folders.getOrDefault(folder.path(), Map.of()).values());
  }

  private void add(S3Object object) {
    String[] words = object.key().substring(bucket.address().prefix().length()).split("/", -1);
    VaultPath path = VaultPath.ROOT;
    for (int i = 0; i < words.length && !(i == words.length - 1 && words[i].isEmpty()); i++) {
      Optional<Name> name = nameOf(words[i]);
      if (name.isEmpty()) {
        misfit(path, object.key());
        return;
      }
      Map<Name, SourceEntry> inside = folders.computeIfAbsent(path, key -> new TreeMap<>());
      SourceEntry known = inside.get(name.get());
      VaultPath own = path.resolve(name.get());
      if (i == words.length - 1 && known == null) {
        inside.put(
            name.get(),
            new SourceEntry(
                own,
                NewFile.file(owner.withMode(0644)),
                object.size(),
                Times.all(timeOf(object)),
                "",
                revisionOf(object),
                false));
      } else if (i == words.length - 1) {
        misfit(path, object.key());
      } else if (known == null || !known.isFolder()) {
        if (known != null && known.size() > 0) {
          misfit(path, keyOf(own));
        }
        inside.put(name.get(), folder(own, timeOf(object)));
      }
      path = own;
    }
  }

  private static Instant timeOf(S3Object object) {
    return Objects.requireNonNullElse(object.lastModified(), Instant.EPOCH);
  }

  private static String revisionOf(S3Object object) {
    if (object.eTag() != null) {
      return object.eTag();
    }
    Instant time = object.lastModified();
    return time == null || time.plus(CLOCK_TICK).isAfter(Instant.now()) ? "" : NO_ETAG;
  }

  private void misfit(VaultPath folder, String key) {
    misfits.computeIfAbsent(folder, path -> new ArrayList<>()).add(key);
  }

  private static Optional<Name> nameOf(String word) {
    try {
      return Optional.of(Name.of(word));
    } catch (VfsException notAName) {
      return Optional.empty();
    }
  }

  private String keyOf(VaultPath path) {
    return bucket.address().prefix() + path.toString().substring(1);
  }

  @Override
  public Map<String, String> xattrs(SourceEntry entry) {
    return Map.of();
  }

  @Override
  public void read(SourceEntry file, DataSink sink) {
    new ObjectReader(bucket, requireNonNull(objects.get(keyOf(file.path()))), sink).read();
  }

  @Override
  public boolean hasUnlisted(VaultPath file) {
    String key = keyOf(file);
    return !objects.containsKey(key)
        && bucket.call(
            s3 -> {
              try {
                s3.headObject(request -> request.bucket(bucket.address().bucket()).key(key));
                return true;
              } catch (S3Exception e) {
                // Keys that may list only a prefix are refused a look at what is not there.
                if (e.statusCode() == Bucket.NOT_FOUND || e.statusCode() == Bucket.FORBIDDEN) {
                  return false;
                }
                throw e;
              }
            });
  }

  @Override
  public void close() {
    bucket.close();
  }
}
