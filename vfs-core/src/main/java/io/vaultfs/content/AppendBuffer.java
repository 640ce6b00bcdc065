package io.vaultfs.content;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Hash;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that were written one after another. They only grow at the end, so every pending content
 * that refers to a part of them stays valid. The buffer cuts itself into chunks and lets go of the
 * bytes it has stored.
 *
 * <p>What follows the last boundary is the tail. A commit stores it as a chunk, but it also stays
 * here, so that the next boundary falls where it would have without the commit.
 */
final class AppendBuffer implements ReadableBytes {
  /** Writes are joined up to this size, so that tiny ones do not each cost an entry. */
  private static final int JOIN_BYTES = 4096;

  private final ChunkStore chunks;

  /** Its monitor is held while cutting, and guards {@link #scannedTo}. Taken before this one. */
  private final Chunker chunker;

  private long scannedTo;

  // Guarded by this. The maps are keyed by start, and a block is never changed.
  private final NavigableMap<Long, byte[]> blocks = new TreeMap<>();
  private final NavigableMap<Long, Piece> pieces = new TreeMap<>();
  private long length;
  private long cutTo;

  private long settledTo;
  private long settledLength;
  private @Nullable Piece tail;

  AppendBuffer(ChunkStore chunks, int averageChunkBytes) {
    this.chunks = chunks;
    this.chunker = new Chunker(averageChunkBytes);
  }

  /** Takes over the array. */
  synchronized void append(byte[] bytes) {
    Map.Entry<Long, byte[]> last = blocks.lastEntry();
    if (last != null && last.getValue().length + bytes.length <= JOIN_BYTES) {
      byte[] joined = Arrays.copyOf(last.getValue(), last.getValue().length + bytes.length);
      System.arraycopy(bytes, 0, joined, last.getValue().length, bytes.length);
      blocks.put(last.getKey(), joined);
    } else {
      blocks.put(length, bytes);
    }
    length += bytes.length;
  }

  synchronized long length() {
    return length;
  }

  /** The last boundary that a stored tree has reached. What a tree has after it is provisional. */
  synchronized long settledTo() {
    return settledTo;
  }

  /** How much has been appended since the buffer was last put into a tree. */
  synchronized long freshBytes() {
    return length - settledLength;
  }

  /** Cuts and stores what has been appended. Several threads may do so at once. */
  void storeWholeChunks() {
    List<Piece> fresh = cut();
    chunks.expect(() -> fresh.stream().map(Piece::hash).toList());
    fresh.forEach(Piece::store);
  }

  /** The bytes after the last boundary, for a buffer that takes over from this one. */
  byte[] copyTail() {
    cut();
    synchronized (this) {
      ByteBuffer bytes = ByteBuffer.allocate((int) (length - cutTo));
      copy(blocksOf(cutTo, length), cutTo, length, bytes);
      return bytes.array();
    }
  }

  private List<Piece> cut() {
    List<Piece> fresh = new ArrayList<>();
    synchronized (chunker) {
      try {
        scan(fresh);
      } catch (OutOfMemoryError e) {
        // It starts again at the last boundary, as the chunker may be ahead of the pieces.
        chunker.reset();
        scannedTo = cutTo();
        throw e;
      }
    }
    return fresh;
  }

  private synchronized long cutTo() {
    return cutTo;
  }

  private void scan(List<Piece> fresh) {
    for (Map.Entry<Long, byte[]> block : blocksOf(scannedTo, length()).entrySet()) {
      int end = chunker.findEnd(block.getValue(), (int) (scannedTo - block.getKey()));
      while (end >= 0) {
        fresh.add(addPiece(block.getKey() + end));
        end = chunker.findEnd(block.getValue(), end);
      }
      scannedTo = block.getKey() + block.getValue().length;
    }
  }

  private synchronized Piece addPiece(long end) {
    Piece piece = new Piece(cutTo, end);
    pieces.put(cutTo, piece);
    cutTo = end;
    // Each piece holds its own bytes, so one that is slow to be stored keeps no others in memory.
    blocks.headMap(requireNonNull(blocks.floorKey(cutTo))).clear();
    return piece;
  }

  private synchronized NavigableMap<Long, byte[]> blocksOf(long from, long to) {
    return from < to ? new TreeMap<>(blocks.subMap(blocks.floorKey(from), to)) : new TreeMap<>();
  }

  private static void copy(Map<Long, byte[]> blocks, long from, long to, ByteBuffer into) {
    blocks.forEach(
        (start, block) -> {
          long first = Math.max(from, start);
          long count = Math.min(to, start + block.length) - first;
          if (count > 0) {
            into.put(block, (int) (first - start), (int) count);
          }
        });
  }

  private synchronized List<Piece> piecesOf(long from, long to) {
    return from < to
        ? new ArrayList<>(pieces.subMap(pieces.floorKey(from), to).values())
        : new ArrayList<>();
  }

  @Override
  public void read(long from, long to, ByteBuffer into) {
    long split;
    Map<Long, byte[]> inMemory;
    synchronized (this) {
      split = Math.max(from, Math.min(to, cutTo));
      inMemory = blocksOf(split, to);
    }
    for (Piece piece : piecesOf(from, split)) {
      piece.read(Math.max(from, piece.start), Math.min(split, piece.end), into);
    }
    copy(inMemory, split, to, into);
  }

  @Override
  public long dataBytes(long from, long to) {
    return to - from;
  }

  @Override
  public void appendTo(ExtentBuilder tree, long from, long to) {
    List<Piece> needed;
    synchronized (chunker) {
      cut();
      needed = settle(from, to);
    }
    for (Piece piece : needed) {
      long first = Math.max(from, piece.start) - piece.start;
      tree.append(piece.store(), first, Math.min(to, piece.end) - piece.start);
    }
  }

  /** The pieces that cover a range, the tail included if the range reaches into it. */
  private synchronized List<Piece> settle(long from, long to) {
    List<Piece> needed = piecesOf(from, Math.min(to, cutTo));
    if (to > cutTo) {
      if (tail == null || tail.start != cutTo || tail.end < to) {
        tail = new Piece(cutTo, scannedTo);
      }
      needed.add(tail);
    }
    settledTo = Math.max(settledTo, to >= cutTo ? cutTo : requireNonNull(pieces.floorKey(to)));
    settledLength = Math.max(settledLength, to);
    return needed;
  }

  /**
   * One chunk of the buffer. Whoever needs it first stores it; its monitor makes the others wait.
   */
  private final class Piece {
    final long start;
    final long end;
    private Extent.@Nullable Slice stored;
    private @Nullable Hash hash;

    /** Empty once the piece is stored. */
    private volatile Map<Long, byte[]> bytes;

    Piece(long start, long end) {
      this.start = start;
      this.end = end;
      this.bytes = blocksOf(start, end);
    }

    synchronized Hash hash() {
      if (hash == null) {
        hash = chunks.hashOf((int) (end - start), into -> copy(bytes, start, end, into));
      }
      return hash;
    }

    synchronized Extent.Slice store() {
      Extent.Slice slice = stored;
      if (slice == null) {
        hash = chunks.put((int) (end - start), into -> copy(bytes, start, end, into), hash);
        slice = new Extent.Slice(hash, 0, end - start);
        stored = slice;
        bytes = Map.of();
      }
      return slice;
    }

    void read(long from, long to, ByteBuffer into) {
      Map<Long, byte[]> held = bytes;
      if (held.isEmpty()) {
        chunks.read(store().chunk(), (int) (from - start), (int) (to - from), into);
      } else {
        copy(held, from, to, into);
      }
    }
  }
}
