package io.vaultfs.daemon;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Adapter;
import io.vaultfs.fuse.lowlevel.Libfuse3Adapter;
import io.vaultfs.fuse.paths.JnrFuseAdapter;
import java.util.List;
import java.util.stream.Stream;

/** Chooses a FUSE adapter. */
public final class Adapters {
  public static final String AUTO = "auto";
  public static final List<String> NAMES = List.of(AUTO, "jnr-fuse", "libfuse3");

  private Adapters() {}

  /** Fails, and says what to install, if the machine cannot mount with it. */
  public static Adapter choose(String name) {
    List<Adapter> candidates =
        Stream.of(new Libfuse3Adapter(), new JnrFuseAdapter())
            .filter(adapter -> name.equals(AUTO) || name.equals(adapter.name()))
            .toList();
    return candidates.stream()
        .filter(Adapter::isAvailable)
        .findFirst()
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.NOT_SUPPORTED,
                    "the FUSE library is missing; install the package "
                        + candidates.get(0).packageName()));
  }
}
