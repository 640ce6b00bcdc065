package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import java.util.Map;
import java.util.Optional;

/** {@code .vault} itself. */
record TopFolder() implements Node {
  private static final Map<Name, Node> CHILDREN =
      Map.of(
          Name.of("versions"), new VersionsFolder(VaultPath.ROOT),
          Name.of("deleted"), new DeletedFolder(VaultPath.ROOT),
          Name.of("snapshots"), new SnapshotsFolder(),
          Name.of("at"), new TimesFolder(),
          Name.of("tags"), new TagsFolder(),
          Name.of("search"), new SearchFolder());

  @Override
  public Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    return Optional.ofNullable(CHILDREN.get(name));
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    return CHILDREN;
  }
}
