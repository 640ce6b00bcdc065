package io.vaultfs.fuse;

import io.vaultfs.fs.Vfs;
import java.nio.file.Path;
import java.util.List;

/** One binding of FUSE. */
public interface Adapter {
  /** What users write after {@code --adapter}. */
  String name();

  /** Whether its library is installed. */
  boolean isAvailable();

  /** Whether it can keep the kernel's caches and locks right while other hosts change the files. */
  default boolean servesSharedVaults() {
    return false;
  }

  /** The Debian package with that library. */
  String packageName();

  /** Mounts. Programs that use the mount wait until a loop serves the session. */
  Session mount(Vfs vfs, Path point, List<String> options);
}
