package io.vaultfs.storage.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/** The object that marks a place in a bucket as a vault's. */
final class Claim {
  private static final String NAME = "vaultfs";
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private Claim() {}

  static void make(Address address, String token) {
    try (Bucket bucket = new Bucket(address, () -> PATIENCE)) {
      if (read(bucket).equals(Optional.of(token))) {
        return;
      }
      bucket.list(
          address.prefix(),
          page -> {
            if (page.contents().stream().anyMatch(object -> !object.key().endsWith("/"))) {
              throw new VfsException(
                  Reason.NOT_EMPTY, address + " is not empty; choose another prefix");
            }
            return true;
          });
      write(bucket, token);
    }
  }

  static void write(Bucket bucket, String token) {
    Address address = bucket.address();
    bucket.call(
        s3 ->
            s3.putObject(
                request -> request.bucket(address.bucket()).key(address.prefix() + NAME),
                RequestBody.fromString(token)));
  }

  static void require(Address address) {
    try (Bucket bucket = new Bucket(address, () -> PATIENCE)) {
      if (read(bucket).isEmpty()) {
        throw new VfsException(Reason.NOT_FOUND, address + " holds no vault; check the endpoint");
      }
    }
  }

  /** Whether a listing shows such an object. It holds a UUID. */
  static boolean isClaim(S3Object object) {
    return ("/" + object.key()).endsWith("/" + NAME) && object.size() == 36;
  }

  /** The prefix that it claims. */
  static String prefixOf(S3Object claim) {
    return claim.key().substring(0, claim.key().length() - NAME.length());
  }

  static Optional<String> read(Bucket bucket) {
    Address address = bucket.address();
    return bucket.call(
        s3 -> {
          try (InputStream in =
              s3.getObject(
                  request -> request.bucket(address.bucket()).key(address.prefix() + NAME))) {
            return Optional.of(new String(in.readNBytes(100), UTF_8));
          } catch (S3Exception e) {
            if (Bucket.isMissing(e)) {
              return Optional.empty();
            }
            throw e;
          }
        });
  }
}
