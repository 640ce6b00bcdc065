package io.vaultfs.spi;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** An open source. For one thread at a time. Each failure is a {@link VfsException}. */
public interface SourceReader extends AutoCloseable {
  SourceEntry root();

  /**
   * What is in a folder. It fails if the folder cannot be listed whole.
   *
   * @param onFailure told of each name that is there but cannot be looked at
   */
  List<SourceEntry> list(SourceEntry folder, BiConsumer<VaultPath, VfsException> onFailure);

  /** Names and values are {@link ByteText}. */
  Map<String, String> xattrs(SourceEntry entry);

  /** Gives a file's data in order, with gaps for holes. It fails if the file changes meanwhile. */
  void read(SourceEntry file, DataSink sink);

  /**
   * Asked of each file that was there at the last sync and has not been listed now: whether it is
   * there all the same. A source whose listings cannot be wrong need not look.
   */
  default boolean hasUnlisted(VaultPath file) {
    return false;
  }

  @Override
  default void close() {}

  /** Takes a part of a file. */
  @FunctionalInterface
  interface DataSink {
    void accept(long offset, byte[] bytes);
  }
}
