package io.vaultfs.storage.s3;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceReader.DataSink;
import java.io.EOFException;
import java.io.IOException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Reads the object that a listing has shown, and no other. After a broken connection it goes on
 * where it was. For one use.
 */
final class ObjectReader {
  private static final int BLOCK_BYTES = 1 << 20;
  private static final int MAX_BREAKS_AT_ONE_OFFSET = 3;

  private final Bucket bucket;
  private final S3Object listed;
  private final DataSink sink;
  private long at;
  private int breaks;

  /** Not at first, since a proxy may then pack an object that is stored plain. */
  private boolean acceptsGzip;

  ObjectReader(Bucket bucket, S3Object listed, DataSink sink) {
    this.bucket = bucket;
    this.listed = listed;
    this.sink = sink;
  }

  void read() {
    while (at < listed.size()) {
      bucket.call(this::attempt);
    }
  }

  private boolean attempt(S3Client s3) {
    try (ObjectPart part = ObjectPart.from(at, s3.getObject(request()))) {
      if (isListed(part)) {
        receive(part);
      } else {
        mismatch();
      }
    } catch (IOException e) {
      // The server does answer, so this is no outage that the other objects would meet.
      if (++breaks >= MAX_BREAKS_AT_ONE_OFFSET) {
        throw new VfsException(
            Reason.IO_ERROR,
            "the bucket does not give it whole (" + e.getMessage() + "); sync again",
            e);
      }
    } catch (S3Exception e) {
      if (e.statusCode() == Bucket.FORBIDDEN) {
        throw new VfsException(Reason.ACCESS_DENIED, "the bucket does not let it be read");
      }
      if (!Bucket.isMissing(e)
          && e.statusCode() != Bucket.CHANGED
          && e.statusCode() != Bucket.PAST_THE_END) {
        throw e;
      }
      mismatch();
    }
    return true;
  }

  private GetObjectRequest request() {
    GetObjectRequest.Builder request =
        GetObjectRequest.builder()
            .bucket(bucket.address().bucket())
            .key(listed.key())
            .ifMatch(listed.eTag())
            .range("bytes=" + at + "-");
    if (acceptsGzip) {
      request.overrideConfiguration(settings -> settings.putHeader("Accept-Encoding", "gzip"));
    }
    return request.build();
  }

  private boolean isListed(ObjectPart part) {
    String tag = part.response().eTag();
    return part.objectSize().orElse(listed.size()) == listed.size()
        && (tag == null || listed.eTag() == null || bare(tag).equals(bare(listed.eTag())));
  }

  /** A weak tag is that of other bytes, unless the stored ones were asked for. */
  private String bare(String tag) {
    return (acceptsGzip ? tag.replaceFirst("^W/", "") : tag).replace("\"", "");
  }

  /** Some servers unpack an object that is stored packed, unless the client accepts it as it is. */
  private void mismatch() {
    if (acceptsGzip || at > 0) {
      throw new VfsException(
          Reason.BUSY,
          "it changed while it was being read, or is not what the bucket lists; sync again");
    }
    acceptsGzip = true;
  }

  private void receive(ObjectPart part) throws IOException {
    while (at < listed.size()) {
      byte[] bytes = new byte[(int) Math.min(BLOCK_BYTES, listed.size() - at)];
      if (part.read(bytes, bytes.length) < bytes.length) {
        throw new EOFException("the answer broke off");
      }
      if (at + bytes.length == listed.size() && part.read(new byte[1], 1) > 0) {
        mismatch();
        return;
      }
      deliver(bytes);
      at += bytes.length;
      breaks = 0;
    }
  }

  /**
   * Trouble with the vault's own servers must not be taken for this bucket's, and be tried again.
   */
  private void deliver(byte[] bytes) {
    try {
      sink.accept(at, bytes);
    } catch (VfsException e) {
      throw e.reason() == Reason.UNAVAILABLE
          ? new VfsException(Reason.IO_ERROR, requireNonNull(e.getMessage()), e)
          : e;
    }
  }
}
