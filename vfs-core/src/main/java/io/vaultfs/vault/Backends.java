package io.vaultfs.vault;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** The backends on the class path. */
public final class Backends {
  public static final String DEFAULT = "lmdb";

  private Backends() {}

  public static StorageProvider named(String name) {
    List<String> known = new ArrayList<>();
    for (StorageProvider provider :
        ServiceLoader.load(StorageProvider.class, Backends.class.getClassLoader())) {
      if (provider.name().equals(name)) {
        return provider;
      }
      known.add(provider.name());
    }
    throw new VfsException(
        Reason.INVALID,
        "there is no backend '" + name + "'; there are: " + String.join(", ", known));
  }
}
