package io.vaultfs.storage.lmdb;

import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.Env;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/** A read transaction that is reset between uses, so that it holds on to no pages. */
final class LmdbReader implements StorageReader {
  private final Txn<ByteBuffer> txn;
  private final ByteBuffer key = ByteBuffer.allocateDirect(StorageBackend.MAX_KEY_BYTES + 1);
  private final Map<String, Cursor<ByteBuffer>> cursors = new HashMap<>();
  private Map<String, Dbi<ByteBuffer>> databases = Map.of();

  LmdbReader(Env<ByteBuffer> env) {
    txn = env.txnRead();
    txn.reset();
  }

  void begin(Map<String, Dbi<ByteBuffer>> open) {
    databases = open;
    txn.renew();
  }

  void end() {
    txn.reset();
  }

  void dispose() {
    cursors.values().forEach(Cursor::close);
    txn.close();
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] wanted) {
    Dbi<ByteBuffer> database = databases.get(collection);
    ByteBuffer value = database == null ? null : database.get(txn, key.clear().put(wanted).flip());
    return value == null ? null : copy(value);
  }

  /** Compares keys itself: lmdbjava's ranges would compare signed bytes. */
  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    Dbi<ByteBuffer> database = databases.get(collection);
    if (database == null) {
      return List.of();
    }
    Cursor<ByteBuffer> cursor = cursors.get(collection);
    if (cursor == null) {
      cursor = database.openCursor(txn);
      cursors.put(collection, cursor);
    } else {
      cursor.renew(txn);
    }
    List<KeyValue> found = new ArrayList<>();
    boolean more =
        from.length == 0
            ? cursor.first()
            : cursor.get(key.clear().put(from).flip(), GetOp.MDB_SET_RANGE);
    while (more && found.size() < limit) {
      byte[] at = copy(cursor.key());
      if (to != null && Arrays.compareUnsigned(at, to) >= 0) {
        break;
      }
      found.add(new KeyValue(at, copy(cursor.val())));
      more = cursor.next();
    }
    return found;
  }

  /** The buffer points into the map, and is reused by the next call. */
  private static byte[] copy(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
