package io.vaultfs.storage.s3;

import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.PackStoreProvider;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Stores at {@code s3://} addresses. */
public final class S3Provider implements PackStoreProvider {
  /** For {@link java.util.ServiceLoader}. */
  public S3Provider() {}

  @Override
  public String scheme() {
    return "s3";
  }

  @Override
  public String complete(String address) {
    String endpoint =
        Stream.of("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL")
            .map(System::getenv)
            .filter(value -> value != null && !value.isEmpty())
            .findFirst()
            .orElse("");
    String whole =
        endpoint.isEmpty() || Address.parse(address).option("endpoint").isPresent()
            ? address
            : address + (address.contains("?") ? "&" : "?") + "endpoint=" + endpoint;
    Address.parse(whole);
    return whole;
  }

  @Override
  public void probe(String address) {
    Claim.require(Address.parse(address));
  }

  @Override
  public void claim(String address, String token) {
    Claim.make(Address.parse(address), token);
  }

  @Override
  public PackStore open(
      String address, Path cache, LongSupplier cacheBytes, Supplier<Duration> patience) {
    return new S3PackStore(
        new Bucket(Address.parse(address), patience), new BlockCache(cache, cacheBytes));
  }
}
