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
  public Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    return Optional.of(new Hits(name));
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    return Map.of();
  }

  @Override
  public Node parent() {
    return new TopFolder();
  }

  private record Hits(Name query) implements LinkFolder {
    @Override
    public List<VaultPath> targets(ViewContext context, Caller caller) {
      return context.finder.find(query.toString(), caller);
    }

    @Override
    public Node parent() {
      return new SearchFolder();
    }
  }
}
