package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Libraries;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Adapter;
import io.vaultfs.fuse.Session;
import java.nio.file.Path;
import java.util.List;

/** Mounts through libfuse3. */
public final class Libfuse3Adapter implements Adapter {
  private static final List<String> LIBRARIES = List.of("libfuse3.so.3", "libfuse3.so.4");

  @Override
  public String name() {
    return "libfuse3";
  }

  @Override
  public boolean isAvailable() {
    return Libraries.find(LIBRARIES).isPresent();
  }

  @Override
  public boolean servesSharedVaults() {
    return true;
  }

  @Override
  public String packageName() {
    return "fuse3";
  }

  @Override
  public Session mount(Vfs vfs, Path point, List<String> options) {
    LibFuse3 fuse = Libraries.bind(LibFuse3.class, Libraries.find(LIBRARIES).orElseThrow());
    return new LowLevelSession(fuse, vfs, point, options);
  }
}
