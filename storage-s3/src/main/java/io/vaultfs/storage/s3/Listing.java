package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.ListObjectsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/** The pages of one listing. It ends where the server says that it does, or fails. For one use. */
final class Listing {
  /** A server may pass over deleted objects a page at a time, but not for ever. */
  private static final int MAX_EMPTY_PAGES = 1000;

  private final Bucket bucket;
  private final String prefix;
  private final Set<String> keys = new HashSet<>();
  private final Set<String> tokens = new HashSet<>();
  private int emptyPages;

  Listing(Bucket bucket, String prefix) {
    this.bucket = bucket;
    this.prefix = prefix;
  }

  void read(Predicate<ListObjectsV2Response> reader) {
    ListObjectsV2Response page = checked(pageAt(null));
    while (reader.test(page) && page.isTruncated()) {
      page = checked(next(page));
    }
  }

  private ListObjectsV2Response next(ListObjectsV2Response page) {
    String token = page.nextContinuationToken();
    if (token != null && !token.isEmpty()) {
      require(tokens.add(token), "it repeats a page");
      return pageAt(token);
    }
    // A server that knows only version 1 gives no token, and goes on after a key.
    require(!page.contents().isEmpty(), "it has more, but does not say where");
    return pageAfter(page.contents().get(page.contents().size() - 1).key());
  }

  private ListObjectsV2Response pageAt(@Nullable String token) {
    return bucket.call(
        s3 ->
            s3.listObjectsV2(
                request ->
                    request
                        .bucket(bucket.address().bucket())
                        .prefix(prefix)
                        .encodingType("url")
                        .continuationToken(token)));
  }

  private ListObjectsV2Response pageAfter(String key) {
    ListObjectsResponse page =
        bucket.call(
            s3 ->
                s3.listObjects(
                    request ->
                        request
                            .bucket(bucket.address().bucket())
                            .prefix(prefix)
                            .encodingType("url")
                            .marker(key)));
    return ListObjectsV2Response.builder()
        .contents(page.contents())
        .commonPrefixes(page.commonPrefixes())
        .isTruncated(page.isTruncated())
        .build();
  }

  private ListObjectsV2Response checked(ListObjectsV2Response page) {
    // The SDK reads any other document, such as a proxy's, as a listing with nothing in it.
    require(page.isTruncated() != null, "it does not say whether there is more");
    require(page.commonPrefixes().isEmpty(), "it leaves out what is in folders");
    require(
        page.keyCount() == null || page.keyCount() <= page.contents().size(),
        "a page has fewer objects than it counts");
    emptyPages = page.contents().isEmpty() ? emptyPages + 1 : 0;
    require(emptyPages <= MAX_EMPTY_PAGES, "it does not end");
    for (S3Object object : page.contents()) {
      require(
          object.key() != null && object.size() != null && object.size() >= 0,
          "an object lacks its key or its size");
      require(object.key().startsWith(prefix), "it has keys outside the prefix");
      require(keys.add(object.key()), "it repeats a page");
    }
    return page;
  }

  /** The reason is that of an outage, as such an answer says nothing about the data. */
  private void require(boolean holds, String fault) {
    if (!holds) {
      throw new VfsException(
          Reason.UNAVAILABLE,
          "the listing of %s is not whole (%s); check the server, and try again"
              .formatted(bucket.address(), fault));
    }
  }
}
