package io.vaultfs.views;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A folder of symbolic links to the live files that answer a question. It is three levels deep. */
interface LinkFolder extends Node {
  /** What the user may see of the answer. */
  List<VaultPath> targets(Scene scene, Caller caller);

  @Override
  default Inode inode(Scene scene) {
    return scene.publicFolder();
  }

  @Override
  default Optional<Node> child(Scene scene, Name name) {
    return Optional.ofNullable(scene.links().recent(scene, this).get(name));
  }

  @Override
  default Map<Name, Node> children(Scene scene) {
    return scene.links().current(scene, this);
  }
}
