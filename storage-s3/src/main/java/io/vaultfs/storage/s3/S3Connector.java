package io.vaultfs.storage.s3;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Opens {@code s3://} addresses as sources. */
public final class S3Connector implements Connector {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** For {@link java.util.ServiceLoader}. */
  public S3Connector() {}

  @Override
  public String scheme() {
    return "s3";
  }

  @Override
  public SourceReader open(String address, Path vault) {
    Address parsed = Address.parse(address);
    try {
      Access owner =
          new Access(
              0,
              (Integer) Files.getAttribute(vault, "unix:uid"),
              (Integer) Files.getAttribute(vault, "unix:gid"));
      return new BucketReader(new Bucket(parsed, () -> PATIENCE), owner);
    } catch (IOException e) {
      throw VfsException.io("cannot read " + vault, e);
    }
  }
}
