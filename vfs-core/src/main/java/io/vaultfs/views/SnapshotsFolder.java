package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.history.Snapshot;
import io.vaultfs.tree.Inode;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** {@code .vault/snapshots}. */
record SnapshotsFolder() implements Node {
  @Override
  public Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    return context.history.snapshots().find(name).map(this::rootOf);
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    return context.history.snapshots().list().stream()
        .collect(Collectors.toMap(Snapshot::name, this::rootOf));
  }

  private Node rootOf(Snapshot snapshot) {
    return new PastRoot(this, snapshot.name(), snapshot.commit());
  }

  @Override
  public Node parent() {
    return new TopFolder();
  }
}
