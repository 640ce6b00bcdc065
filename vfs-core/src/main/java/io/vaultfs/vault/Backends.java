package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStoreProvider;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageProvider;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The backends on the class path. */
public final class Backends {
  public static final String DEFAULT = "lmdb";

  private Backends() {}

  public static List<String> names() {
    return Stream.concat(
            providers().map(StorageProvider::name),
            load(SharedProvider.class).map(SharedProvider::name))
        .toList();
  }

  /** Empty for a local backend, and for an unknown one. */
  public static Optional<SharedProvider> shared(String name) {
    return providers().anyMatch(local -> local.name().equals(name))
        ? Optional.empty()
        : load(SharedProvider.class).filter(provider -> provider.name().equals(name)).findFirst();
  }

  static PackStoreProvider forStore(String address) {
    return load(PackStoreProvider.class)
        .filter(provider -> address.startsWith(provider.scheme() + "://"))
        .findFirst()
        .orElseThrow(
            () -> new VfsException(Reason.INVALID, "write the store as s3://BUCKET/PREFIX"));
  }

  public static StorageProvider named(String name) {
    return providers()
        .filter(provider -> provider.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.INVALID,
                    "there is no backend '"
                        + name
                        + "'; there are: "
                        + String.join(", ", names())));
  }

  private static Stream<StorageProvider> providers() {
    return load(StorageProvider.class);
  }

  private static <T> Stream<T> load(Class<T> service) {
    return ServiceLoader.load(service, Backends.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get);
  }
}
