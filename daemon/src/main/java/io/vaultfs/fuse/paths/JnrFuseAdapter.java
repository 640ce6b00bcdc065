package io.vaultfs.fuse.paths;

import io.vaultfs.ffi.Libraries;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Adapter;
import io.vaultfs.fuse.Session;
import java.nio.file.Path;
import java.util.List;

/** Mounts through libfuse 2. */
public final class JnrFuseAdapter implements Adapter {
  private static final String LIBRARY = "libfuse.so.2";

  @Override
  public String name() {
    return "jnr-fuse";
  }

  @Override
  public boolean isAvailable() {
    return Libraries.find(List.of(LIBRARY)).isPresent();
  }

  @Override
  public String packageName() {
    return "libfuse2";
  }

  @Override
  public Session mount(Vfs vfs, Path point, List<String> options) {
    return new PathSession(Libraries.bind(LibFuse2.class, LIBRARY), vfs, point, options);
  }
}
