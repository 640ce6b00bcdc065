package io.vaultfs.storage.s3;

import java.io.EOFException;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/** The answer to a request for a range, read from the offset that was asked for. */
final class ObjectPart implements AutoCloseable {
  private static final Pattern RANGE =
      Pattern.compile("bytes[ =](\\d{1,18})-\\d{1,18}/(\\d{1,18}|\\*)");
  private static final int PARTIAL_CONTENT = 206;

  private final ResponseInputStream<GetObjectResponse> in;
  private final long offset;

  /** Where the stream stands in the object. A server that ignores the range starts at 0. */
  private long position;

  private final OptionalLong objectSize;

  private ObjectPart(
      ResponseInputStream<GetObjectResponse> in, long offset, long start, OptionalLong objectSize) {
    this.in = in;
    this.offset = offset;
    this.position = start;
    this.objectSize = objectSize;
  }

  /** Takes the stream over. It fails if the answer does not hold the offset, or does not tell. */
  static ObjectPart from(long offset, ResponseInputStream<GetObjectResponse> in)
      throws IOException {
    GetObjectResponse response = in.response();
    if (response.sdkHttpResponse().statusCode() != PARTIAL_CONTENT
        && response.contentRange() == null) {
      Long length = response.contentLength();
      return new ObjectPart(
          in, offset, 0, length == null ? OptionalLong.empty() : OptionalLong.of(length));
    }
    Matcher range = RANGE.matcher(String.valueOf(response.contentRange()));
    if (!range.matches() || Long.parseLong(range.group(1)) > offset) {
      in.abort();
      throw new IOException("it answers with another range than was asked for");
    }
    return new ObjectPart(
        in,
        offset,
        Long.parseLong(range.group(1)),
        range.group(2).equals("*")
            ? OptionalLong.empty()
            : OptionalLong.of(Long.parseLong(range.group(2))));
  }

  GetObjectResponse response() {
    return in.response();
  }

  /** Of the whole object, if the answer tells. */
  OptionalLong objectSize() {
    return objectSize;
  }

  /**
   * Reads as much as is wanted, or up to the object's end, and returns the count. It fails if the
   * answer ends before both.
   */
  int read(byte[] into, int wanted) throws IOException {
    if (offset >= objectSize.orElse(Long.MAX_VALUE)) {
      return 0;
    }
    if (position < offset) {
      in.skipNBytes(offset - position);
      position = offset;
    }
    int count = in.readNBytes(into, 0, wanted);
    position += count;
    if (count < wanted && position < objectSize.orElse(0)) {
      throw new EOFException("the answer broke off");
    }
    return count;
  }

  /** Closing alone would download whatever a server sends beyond the range. */
  @Override
  public void close() throws IOException {
    if (response().contentRange() == null && position != objectSize.orElse(-1)) {
      in.abort();
    } else {
      in.close();
    }
  }
}
