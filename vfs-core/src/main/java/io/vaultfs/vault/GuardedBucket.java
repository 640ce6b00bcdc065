package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.ClaimedPackStore;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The bucket of a vault that has one host. Any copy of the vault's folder may read it, but only one
 * may upload and delete, as each would take the other's packs for garbage.
 *
 * <p>That one is the folder whose {@link BucketClaim} has the token in the bucket's claim. It
 * changes the token before its first change and after its last, which leaves every earlier copy
 * behind. A copy that is not behind yet is known by its place.
 */
final class GuardedBucket implements PackStore {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedBucket.class);

  /** Uploads that follow a check this closely share it, so that a commit stays one request. */
  private static final Duration CHECK_LASTS = Duration.ofSeconds(2);

  private static final Duration LONGEST_WRITE = Duration.ofSeconds(1);

  private final VaultFolder folder;
  private final ClaimedPackStore bucket;
  private final long lastPack;

  // Guarded by this.
  private boolean taken;
  private long checkedAtNanos;

  /** {@code lastPack} is the highest number that the folder's records know of. */
  GuardedBucket(VaultFolder folder, ClaimedPackStore bucket, long lastPack) {
    this.folder = folder;
    this.bucket = bucket;
    this.lastPack = lastPack;
  }

  /** Fails unless this folder may upload. It leaves the bucket as it is. */
  synchronized BucketClaim check() {
    try {
      BucketClaim.Home here = BucketClaim.Home.of(folder);
      Optional<BucketClaim> noted = BucketClaim.read(folder);
      BucketClaim note = noted.isPresent() ? movedTo(here, noted.get()) : unnoted(here);
      String claim =
          bucket
              .claim()
              .orElseThrow(
                  () ->
                      new VfsException(
                          Reason.UNAVAILABLE,
                          "the bucket holds no vault; check the endpoint in " + folder.remote()));
      if (!note.holds(claim)) {
        throw refusal("is an older copy of a vault that has used their bucket since");
      }
      if (!noted.equals(Optional.of(note))) {
        note.write(folder);
      }
      return note.with(claim, claim.equals(note.next()) ? "" : note.next());
    } catch (IOException e) {
      throw VfsException.io("cannot tell whether " + folder.path() + " may use its bucket", e);
    }
  }

  private BucketClaim movedTo(BucketClaim.Home here, BucketClaim noted) throws IOException {
    BucketClaim.Home was = noted.home();
    Optional<Path> original = was.equals(here) ? Optional.empty() : was.findApartFrom(folder);
    if (original.isPresent()) {
      throw refusal("is a copy of " + original.get() + ", and shares its bucket");
    }
    boolean same = was.inodes().equals(here.inodes());
    if (!same && !was.machine().equals(here.machine())) {
      throw refusal("is a copy of a vault on another computer, and shares its bucket");
    }
    // A move to another disk cannot be told from a copy whose original is out of sight.
    return new BucketClaim(noted.token(), noted.next(), here, noted.sparing() || !same);
  }

  /** In a vault from before the note, later packs are a crash's or those of a newer copy. */
  private BucketClaim unnoted(BucketClaim.Home here) throws IOException {
    boolean behind = bucket.list().keySet().stream().anyMatch(pack -> pack.value() > lastPack);
    return new BucketClaim(Remote.read(folder).claim(), "", here, behind || looksCopied());
  }

  /** A copy keeps the time at which a file was written, but gets its own time of change. */
  private boolean looksCopied() throws IOException {
    FileTime changed = (FileTime) Files.getAttribute(folder.remote(), "unix:ctime");
    FileTime written = Files.getLastModifiedTime(folder.remote());
    return changed.toInstant().isAfter(written.toInstant().plus(LONGEST_WRITE));
  }

  private VfsException refusal(String what) {
    return new VfsException(
        Reason.NOT_PERMITTED,
        folder.path()
            + " "
            + what
            + ", so it may only be read (mount --read-only); if the other is given up, run 'vaultfs adopt'");
  }

  /** Whether the folder may upload and delete as it is. */
  boolean isOwn() {
    try {
      return !check().sparing();
    } catch (VfsException e) {
      if (e.reason() != Reason.NOT_PERMITTED) {
        throw e;
      }
      return false;
    }
  }

  /** Takes the bucket from whichever folder has it. */
  synchronized void adopt() {
    try {
      renew(new BucketClaim("", "", BucketClaim.Home.of(folder), false));
    } catch (IOException e) {
      throw VfsException.io("cannot read " + folder.path(), e);
    }
  }

  /** The note has both tokens while the claim changes, so a crash locks nobody out. */
  private void renew(BucketClaim note) {
    String next = note.next().isEmpty() ? UUID.randomUUID().toString() : note.next();
    try {
      note.with(note.token(), next).write(folder);
      bucket.setClaim(next);
      note.with(next, "").write(folder);
    } catch (IOException e) {
      throw VfsException.io("cannot write to " + folder.metadata(), e);
    }
    taken = true;
  }

  private synchronized void beforeUpload() {
    if (!taken) {
      renew(check());
    } else if (System.nanoTime() - checkedAtNanos > CHECK_LASTS.toNanos()) {
      check();
    } else {
      return;
    }
    checkedAtNanos = System.nanoTime();
  }

  private synchronized void beforeDelete() {
    BucketClaim note = check();
    if (note.sparing()) {
      throw new VfsException(
          Reason.NOT_PERMITTED,
          folder.path()
              + " may be a copy of another vault, so it deletes nothing in their bucket; if no other is in use, run 'vaultfs adopt'");
    }
    if (!taken) {
      renew(note);
    }
  }

  @Override
  public Optional<Writer> create(PackId id) {
    return bucket.create(id).map(GuardedUpload::new);
  }

  @Override
  public void read(PackId id, long offset, ByteBuffer into) {
    bucket.read(id, offset, into);
  }

  @Override
  public Map<PackId, Long> list() {
    return bucket.list();
  }

  @Override
  public void delete(PackId id) {
    beforeDelete();
    bucket.delete(id);
  }

  @Override
  public boolean isRemote() {
    return bucket.isRemote();
  }

  @Override
  public void dropCache() {
    bucket.dropCache();
  }

  @Override
  public synchronized void close() {
    try (bucket) {
      if (taken) {
        renew(check());
      }
    } catch (VfsException e) {
      LOG.warn("Cannot renew the claim on the bucket: {}", e.getMessage());
    } finally {
      taken = false;
    }
  }

  /** Nothing reaches the bucket before a sync. */
  private final class GuardedUpload implements Writer {
    private final Writer upload;

    GuardedUpload(Writer upload) {
      this.upload = upload;
    }

    @Override
    public void append(byte[] bytes, int length) {
      upload.append(bytes, length);
    }

    @Override
    public void sync() {
      beforeUpload();
      upload.sync();
    }

    @Override
    public void close() {
      upload.close();
    }
  }
}
