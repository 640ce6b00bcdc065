package io.vaultfs.seal;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The digests of one state of the tree. For one use. */
final class MerkleTree {
  private final Tree tree;
  private final Digests digests;
  private final Map<Ino, FolderNode> folders = new HashMap<>();
  private final Map<Ino, String> unreadable = new HashMap<>();

  MerkleTree(Tree tree, Digests digests) {
    this.tree = tree;
    this.digests = digests;
    // Breadth first and then backwards, so that no depth of folders can exhaust the stack.
    List<Ino> order = new ArrayList<>(List.of(Ino.ROOT));
    Set<Ino> seen = new HashSet<>(order);
    for (int i = 0; i < order.size(); i++) {
      tree.forEachChild(
          order.get(i),
          child -> {
            if (tree.inode(child.ino()).isDirectory()) {
              if (!seen.add(child.ino())) {
                throw VfsException.damaged(
                    "the folder '"
                        + child.name()
                        + "' is in the tree twice; run 'vaultfs fsck --repair'");
              }
              order.add(child.ino());
            }
          });
    }
    Collections.reverse(order);
    order.forEach(ino -> folders.put(ino, node(ino)));
  }

  private FolderNode node(Ino directory) {
    Map<Hash, Hash> entries = new HashMap<>();
    tree.forEachChild(
        directory, child -> entries.put(Hash.digest(child.name().bytes()), digest(child.ino())));
    return new FolderNode(Digests.attributes(tree.inode(directory)), entries);
  }

  private Hash digest(Ino ino) {
    FolderNode folder = folders.get(ino);
    try {
      return folder != null ? folder.digest() : digests.of(tree.inode(ino));
    } catch (VfsException e) {
      if (e.reason() != Reason.IO_ERROR) {
        throw e;
      }
      unreadable.put(ino, requireNonNull(e.getMessage()));
      return Seal.NO_PREVIOUS;
    }
  }

  Hash root() {
    return digest(Ino.ROOT);
  }

  Collection<FolderNode> nodes() {
    return folders.values();
  }

  void checkReadable() {
    unreadable.forEach(
        (ino, cause) -> {
          throw VfsException.damaged(
              "cannot seal "
                  + tree.path(ino).orElseThrow()
                  + ": "
                  + cause
                  + "; run 'vaultfs fsck --full'");
        });
  }

  /** Tells each way in which this tree is not the one whose stored nodes lead down from a root. */
  void compare(Hash sealedRoot, Rows rows, BiConsumer<VaultPath, String> onChange) {
    Deque<Pair> pairs = new ArrayDeque<>(List.of(new Pair(VaultPath.ROOT, Ino.ROOT, sealedRoot)));
    while (!pairs.isEmpty()) {
      Pair pair = pairs.remove();
      FolderNode now = folders.get(pair.ino);
      if (!digest(pair.ino).equals(pair.sealed)) {
        FolderNode then = now == null ? null : rows.get(FolderNode.TABLE, pair.sealed.key());
        if (now == null || then == null || !then.digest().equals(pair.sealed)) {
          String cause = unreadable.get(pair.ino);
          onChange.accept(pair.path, cause == null ? "was changed" : "cannot be read: " + cause);
        } else {
          compare(pair, now, then, pairs, onChange);
        }
      }
    }
  }

  private void compare(
      Pair folder,
      FolderNode now,
      FolderNode then,
      Deque<Pair> pairs,
      BiConsumer<VaultPath, String> onChange) {
    if (!now.attributes().equals(then.attributes())) {
      onChange.accept(folder.path, "has another mode, owner or attribute");
    }
    long removed =
        then.entries().keySet().stream().filter(name -> !now.entries().containsKey(name)).count();
    if (removed > 0) {
      onChange.accept(folder.path, "has lost " + removed + (removed == 1 ? " entry" : " entries"));
    }
    tree.forEachChild(
        folder.ino,
        child -> {
          Hash sealed = then.entries().get(Hash.digest(child.name().bytes()));
          if (sealed == null) {
            onChange.accept(folder.path.resolve(child.name()), "was added");
          } else {
            pairs.add(new Pair(folder.path.resolve(child.name()), child.ino(), sealed));
          }
        });
  }

  private record Pair(VaultPath path, Ino ino, Hash sealed) {}
}
