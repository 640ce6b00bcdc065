package io.vaultfs.chunk;

import io.vaultfs.spi.PackId;
import io.vaultfs.store.Store;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A writer that asks for a chunk either comes before its removal, and spares it, or comes after,
 * finds nothing and stores it again.
 */
final class LocalSweep extends Sweep {
  private final Set<Hash> asked = ConcurrentHashMap.newKeySet();
  private final long lastFinishedPack;

  private final Store store;

  LocalSweep(ChunkStore chunks, Store store, PackAppender appender) {
    super(chunks);
    this.store = store;
    // A crash leaves packs with numbers that no commit has recorded. They are garbage too.
    Set<PackId> existing = chunks.packs().list().keySet();
    this.lastFinishedPack =
        chunks.betweenPuts(
            () -> {
              existing.forEach(appender::skipPast);
              long last = appender.finishPack();
              chunks.tellOfPuts(asked::add);
              return last;
            });
  }

  @Override
  public boolean covers(PackId pack) {
    return pack.value() <= lastFinishedPack;
  }

  @Override
  public List<Hash> remove(List<Hash> hashes) {
    return chunks.betweenPuts(
        () -> {
          hashes.stream().filter(hash -> !asked.contains(hash)).forEach(chunks::unindex);
          return hashes.stream().filter(asked::contains).toList();
        });
  }

  @Override
  public void commitMoves() {
    store.sync();
  }

  @Override
  public void close() {
    chunks.tellOfPuts(hash -> {});
  }
}
