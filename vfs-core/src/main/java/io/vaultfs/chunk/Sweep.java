package io.vaultfs.chunk;

import io.vaultfs.spi.PackId;
import io.vaultfs.store.Key;
import io.vaultfs.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The right to remove chunks while writers run. There is one at a time. */
public abstract class Sweep implements AutoCloseable {
  final ChunkStore chunks;

  protected Sweep(ChunkStore chunks) {
    this.chunks = chunks;
  }

  /** Whether the pack was finished when the sweep began, so that no new entry can point at it. */
  public abstract boolean covers(PackId pack);

  /** Takes the chunks out of the index, and returns those that writers have spared. */
  public abstract List<Hash> remove(List<Hash> hashes);

  /** Removes those that the index has in a pack which this sweep covers, and returns the others. */
  protected final List<Hash> removeCovered(Transaction transaction, List<Hash> hashes) {
    transaction.expect(Location.TABLE, () -> hashes.stream().map(Hash::key).toList());
    List<Hash> kept = new ArrayList<>();
    for (Hash hash : hashes) {
      Location location = transaction.get(Location.TABLE, hash.key());
      if (location != null && covers(location.pack())) {
        transaction.delete(Location.TABLE, hash.key());
      } else {
        kept.add(hash);
      }
    }
    return kept;
  }

  /** The roots of content that other hosts have open, as they report them. */
  public List<Key> heldByHosts() {
    return List.of();
  }

  /** Copies a chunk's record to the current pack, or returns false if it is damaged. */
  public final boolean move(Hash hash, Location from) {
    return chunks.copyRecord(hash, from);
  }

  /**
   * Whether a pack has a sound record of a chunk in use for which the index names a place elsewhere
   * that has none. Only the pack itself can tell, since the index is what would be wrong.
   */
  public final boolean holdsLastCopy(PackId pack, long size, Predicate<Hash> inUse) {
    boolean[] found = {false};
    PackScanner.scanHeaders(
        chunks.packs(),
        pack,
        size,
        (hash, here) -> {
          if (!found[0] && inUse.test(hash)) {
            Location indexed = chunks.indexed(hash);
            found[0] =
                (indexed == null
                        || (!indexed.pack().equals(pack) && !chunks.isIntact(hash, indexed)))
                    && chunks.isIntact(hash, here);
          }
        });
    return found[0];
  }

  /** Returns once all moves so far are durable, so that the packs they came from can go. */
  public abstract void commitMoves();

  @Override
  public abstract void close();
}
