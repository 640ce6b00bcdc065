package io.vaultfs.views;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A folder of symbolic links to the live files that answer a question. */
interface LinkFolder extends Node {
  /** What the user may see of the answer. */
  List<VaultPath> targets(ViewContext context, Caller caller);

  @Override
  default Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  default Optional<Node> child(ViewContext context, Name name) {
    return Optional.ofNullable(context.links.recent(context, this).get(name));
  }

  @Override
  default Map<Name, Node> children(ViewContext context) {
    return context.links.current(context, this);
  }
}
