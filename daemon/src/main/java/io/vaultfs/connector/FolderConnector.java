package io.vaultfs.connector;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.host.HostPaths;
import io.vaultfs.host.MountEntry;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceReader;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Opens {@code file://} addresses and plain paths. */
public final class FolderConnector implements Connector {
  /** For {@link java.util.ServiceLoader}. */
  public FolderConnector() {}

  @Override
  public String scheme() {
    return "file";
  }

  @Override
  public SourceReader open(String address, Path vault) {
    String root = HostPaths.resolve(HostPaths.fromAddress(address));
    Set<String> own = new HashSet<>(Set.of(vault.toString()));
    MountEntry.all().stream()
        .filter(mount -> mount.isVault() && mount.source().equals(vault.toString()))
        .forEach(mount -> own.add(mount.point()));
    if (own.stream().anyMatch(path -> (root + "/").startsWith(path + "/"))) {
      throw new VfsException(
          Reason.INVALID, root + " is in the vault; a source must be apart from it");
    }
    return new FolderReader(root, own);
  }
}
