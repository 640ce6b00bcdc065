package io.vaultfs.history;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Tree;

/**
 * What {@link History#place} returns.
 *
 * @deprecated ask {@link History} itself
 */
@Deprecated
public final class Place extends PathHistory {
  Place(Tree tree, VaultPath path) {
    super(tree, false, path.isRoot() ? null : of(tree, path.parent()), path);
  }
}
