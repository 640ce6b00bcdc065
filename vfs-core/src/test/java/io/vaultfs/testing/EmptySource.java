package io.vaultfs.testing;

import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.Connector;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** A source with nothing in it, for tests of the core, which has no connector of its own. */
public final class EmptySource implements Connector {
  public static final String ADDRESS = "empty://";

  @Override
  public String scheme() {
    return "empty";
  }

  @Override
  public SourceReader open(String address, Path vault) {
    return new SourceReader() {
      @Override
      public SourceEntry root() {
        Times times = Times.all(Instant.EPOCH);
        return new SourceEntry(
            VaultPath.ROOT, NewFile.directory(Drive.ACCESS), 0, times, "", "", false);
      }

      @Override
      public List<SourceEntry> list(
          SourceEntry folder, BiConsumer<VaultPath, VfsException> onFailure) {
        return List.of();
      }

      @Override
      public Map<String, String> xattrs(SourceEntry entry) {
        return Map.of();
      }

      @Override
      public void read(SourceEntry file, DataSink sink) {
        throw new VfsException(Reason.NOT_FOUND, file.path() + " does not exist");
      }
    };
  }
}
