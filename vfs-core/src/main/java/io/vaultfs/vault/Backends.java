package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageProvider;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The backends on the class path. */
public final class Backends {
  public static final String DEFAULT = "lmdb";

  private Backends() {}

  public static List<String> names() {
    return providers().map(StorageProvider::name).toList();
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
    return ServiceLoader.load(StorageProvider.class, Backends.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get);
  }
}
