package io.vaultfs.views;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Cache;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives nodes inode numbers that no live file has. Bit 62 is set in all of them. A past tree takes
 * a block of 2^40 numbers, in which each inode keeps its own; other nodes share block 0.
 *
 * <p>A number is never given to a second node. One that has gone unused for long is forgotten, and
 * whoever still has it is told to look the name up again.
 */
final class NodeNumbers {
  private static final long VIEW_BIT = 1L << 62;
  private static final int BLOCK_BITS = 40;
  private static final long MAX_BLOCKS = VIEW_BIT >>> BLOCK_BITS;
  private static final int MAX_NODES = 200_000;

  private final Map<Node, Ino> numbers = new HashMap<>();
  private final Cache<Ino, Node> nodes = new Cache<>(MAX_NODES, node -> 1, numbers::remove);
  private long lastNumber;
  private long lastBlock;

  static boolean isView(Ino ino) {
    return (ino.value() & VIEW_BIT) != 0;
  }

  static boolean isInPastTree(Ino ino) {
    return (ino.value() & ~VIEW_BIT) >>> BLOCK_BITS != 0;
  }

  /** The number that an inode of a past tree has within that tree. */
  static Ino inner(Ino ino) {
    return new Ino(ino.value() & ((1L << BLOCK_BITS) - 1));
  }

  /** The number of {@code inner} in the past tree that {@code sibling} is in. */
  static Ino outer(Ino sibling, Ino inner) {
    return new Ino(sibling.value() >>> BLOCK_BITS << BLOCK_BITS | inner.value());
  }

  synchronized Ino numberOf(Node node) {
    Ino ino = numbers.get(node);
    if (ino == null) {
      long number = node instanceof PastRoot ? nextBlock() | Ino.ROOT.value() : ++lastNumber;
      ino = new Ino(VIEW_BIT | number);
      numbers.put(node, ino);
      nodes.put(ino, node);
    }
    return ino;
  }

  private long nextBlock() {
    if (lastBlock + 1 == MAX_BLOCKS) {
      throw new VfsException(Reason.IO_ERROR, "too many past trees were entered; mount again");
    }
    return ++lastBlock << BLOCK_BITS;
  }

  /** The node with a number or, for an inode in a past tree, the root of that tree. */
  synchronized Node node(Ino ino) {
    Node node = nodes.get(isInPastTree(ino) ? outer(ino, Ino.ROOT) : ino);
    if (node == null) {
      throw Node.gone();
    }
    return node;
  }
}
