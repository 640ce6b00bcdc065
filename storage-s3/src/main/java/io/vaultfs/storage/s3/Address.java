package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.text.UrlParts;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A place in a bucket, from {@code s3://BUCKET/PREFIX?endpoint=URL&region=NAME&path-style=true}.
 *
 * @param prefix empty, or ending in a slash
 */
record Address(String bucket, String prefix, Map<String, String> options) {
  private static final List<String> OPTIONS = List.of("endpoint", "region", "path-style");

  static Address parse(String text) {
    if (text.matches("(?is)([^/]*|.*endpoint=[^/]*)//[^/]*@.*|s3://[^/]*:.*@.*")) {
      throw new VfsException(
          Reason.INVALID,
          "a bucket's address must hold no key; put it in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or ~/.aws/credentials");
    }
    UrlParts url =
        UrlParts.parse(text)
            .filter(parts -> parts.authority().matches("[\\w.-]+"))
            .orElseThrow(
                () ->
                    new VfsException(
                        Reason.INVALID, "write a bucket's address as s3://BUCKET/PREFIX"));
    for (String option : url.query().keySet()) {
      if (!OPTIONS.contains(option)) {
        throw new VfsException(
            Reason.INVALID,
            "a bucket's address takes no '" + option + "'; it takes " + String.join(", ", OPTIONS));
      }
    }
    if (!url.query()
            .getOrDefault("endpoint", "http://a")
            .matches("https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")
        || !url.query().getOrDefault("path-style", "true").matches("true|false")) {
      throw new VfsException(
          Reason.INVALID,
          "the endpoint is a URL with http:// or https://, and path-style is true or false");
    }
    String path = url.path().replaceFirst("/+$", "");
    return new Address(url.authority(), path.isEmpty() ? "" : path + "/", url.query());
  }

  Optional<String> option(String name) {
    return Optional.ofNullable(options.get(name));
  }

  @Override
  public String toString() {
    return "s3://" + bucket + "/" + prefix;
  }
}
