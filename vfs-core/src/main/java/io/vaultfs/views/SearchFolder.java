package io.vaultfs.views;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code .vault/search}. It lists nothing, and any query can be entered. */
record SearchFolder() implements Node {
  @Override
  public Inode inode(Scene scene) {
    return scene.publicFolder();
  }

  @Override
  public Optional<Node> child(Scene scene, Name name) {
    return Optional.of(new Hits(name));
  }

  @Override
  public Map<Name, Node> children(Scene scene) {
    return Map.of();
  }

  @Override
  public Node parent() {
    return new TopFolder();
  }

  private record Hits(Name query) implements LinkFolder {
    @Override
    public List<VaultPath> targets(Scene scene, Caller caller) {
      return scene.finder().find(query.toString(), caller);
    }

    @Override
    public Node parent() {
      return new SearchFolder();
    }
  }
}
