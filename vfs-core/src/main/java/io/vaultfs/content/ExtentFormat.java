package io.vaultfs.content;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Fields;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Extents as bytes. Nodes are hashed, so this layout is the project's own and not Kryo's. */
public final class ExtentFormat {
  private static final int HOLE = 0;
  private static final int SLICE = 1;
  private static final int MAX_HEIGHT = 64;
  private static final int MAX_EXTENT_BYTES = 1 + Hash.BYTES + 2 * 9;

  private ExtentFormat() {}

  /** Writes the root of stored content into a record. */
  public static void writeRoot(Output out, Content content) {
    if (content instanceof PendingContent pending && !pending.isStored()) {
      // Storing it now would be too late: the packs of this commit have been synced.
      throw new IllegalStateException("a record is being encoded before its content was stored");
    }
    Fields.writeBytes(out, encodeRoot(content));
  }

  /** A file's root alone. Equal bytes mean equal content. */
  public static byte[] encodeRoot(Content content) {
    return encode(List.of(content.stored()));
  }

  public static Extent readRoot(Input in) {
    return decodeRoot(Fields.readBytes(in));
  }

  public static Extent decodeRoot(byte[] bytes) {
    List<Extent> extents = decode(bytes);
    if (extents.size() != 1) {
      throw VfsException.damaged("a file has " + extents.size() + " roots");
    }
    return extents.get(0);
  }

  static byte[] encode(List<Extent> extents) {
    ByteBuffer out = ByteBuffer.allocate(extents.size() * MAX_EXTENT_BYTES);
    for (Extent extent : extents) {
      if (extent instanceof Extent.Slice slice) {
        putNumber(out.put((byte) SLICE).put(slice.chunk().bytes()), slice.offset());
      } else if (extent instanceof Extent.Subtree tree) {
        putNumber(
            out.put((byte) (SLICE + tree.height())).put(tree.node().bytes()), tree.dataBytes());
      } else {
        out.put((byte) HOLE);
      }
      putNumber(out, extent.size());
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static List<Extent> decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Extent> extents = new ArrayList<>();
    try {
      while (in.hasRemaining()) {
        extents.add(readExtent(in));
      }
    } catch (BufferUnderflowException e) {
      throw VfsException.damaged("an extent is cut short");
    }
    return extents;
  }

  private static Extent readExtent(ByteBuffer in) {
    int kind = in.get();
    if (kind == HOLE) {
      return new Extent.Hole(getNumber(in));
    }
    Hash hash = Hash.read(in);
    long first = getNumber(in);
    long size = getNumber(in);
    int maxChunk = ChunkStore.MAX_CHUNK_BYTES;
    if (kind == SLICE && first <= maxChunk && size <= maxChunk - first) {
      return new Extent.Slice(hash, (int) first, size);
    }
    if (kind > SLICE && kind <= SLICE + MAX_HEIGHT && first <= size) {
      return new Extent.Subtree(hash, kind - SLICE, size, first);
    }
    throw VfsException.damaged("an extent of kind " + kind + " is not valid");
  }

  private static void putNumber(ByteBuffer out, long value) {
    long rest = value;
    while (rest >= 0x80) {
      out.put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    out.put((byte) rest);
  }

  private static long getNumber(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      byte b = in.get();
      value |= (long) (b & 0x7F) << shift;
      if (b >= 0) {
        return value;
      }
    }
    throw VfsException.damaged("a number in an extent is too long");
  }
}
