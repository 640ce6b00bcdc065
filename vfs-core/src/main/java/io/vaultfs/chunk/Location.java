package io.vaultfs.chunk;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;

/**
 * Where a chunk's record is.
 *
 * @param recordBytes what the record takes in the pack, header included
 * @param chunkBytes the length of the chunk before compression
 */
public record Location(PackId pack, long offset, int recordBytes, int chunkBytes) {
  /** The chunk index, keyed by hash. */
  public static final Table<Location> TABLE =
      Table.plain("chunks", Serializer.of(4, Location::write, Location::read)).keyedBy(Hash::of);

  /** The highest number of a pack that a commit has named. */
  public static final Counter LAST_PACK = new Counter("pack");

  public int payloadBytes() {
    return recordBytes - PackRecord.HEADER_BYTES;
  }

  private static void write(Output out, Location location) {
    Fields.writeNumber(out, location.pack.value());
    Fields.writeNumber(out, location.offset);
    Fields.writeNumber(out, location.recordBytes);
    Fields.writeNumber(out, location.chunkBytes);
  }

  private static Location read(Input in) {
    PackId pack = new PackId(Fields.readNumber(in));
    long offset = Fields.readNumber(in);
    long recordBytes = Fields.readNumber(in);
    long chunkBytes = Fields.readNumber(in);
    if (recordBytes < PackRecord.HEADER_BYTES
        || recordBytes > PackRecord.MAX_BYTES
        || chunkBytes < 0
        || chunkBytes > ChunkStore.MAX_CHUNK_BYTES
        || offset < 0
        || offset > Long.MAX_VALUE / 2) {
      throw VfsException.damaged("no chunk has such a length");
    }
    return new Location(pack, offset, (int) recordBytes, (int) chunkBytes);
  }
}
