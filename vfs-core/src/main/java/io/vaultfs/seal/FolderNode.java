package io.vaultfs.seal;

import io.vaultfs.chunk.Hash;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * A folder in the Merkle tree. Names are there as hashes, so a purge leaves none behind.
 *
 * @param entries from the hash of each name to the digest of what has it
 */
public record FolderNode(Hash attributes, Map<Hash, Hash> entries) {
  /** Keyed by digest, so seals share the folders that did not change. */
  public static final Table<FolderNode> TABLE =
      Table.plain(
          "sealed",
          Serializer.of(
              13,
              (out, node) -> Fields.writeBytes(out, node.bytes()),
              in -> of(Fields.readBytes(in))));

  Hash digest() {
    return Hash.digest(new byte[] {'d'}, bytes());
  }

  private byte[] bytes() {
    ByteBuffer out =
        ByteBuffer.allocate(Hash.BYTES * (1 + 2 * entries.size())).put(attributes.bytes());
    entries.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getKey().key()))
        .forEach(entry -> out.put(entry.getKey().bytes()).put(entry.getValue().bytes()));
    return out.array();
  }

  private static FolderNode of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    FolderNode node = new FolderNode(Hash.read(in), new HashMap<>());
    while (in.hasRemaining()) {
      node.entries.put(Hash.read(in), Hash.read(in));
    }
    return node;
  }
}
