package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.ContentStore;
import io.vaultfs.store.Store;
import io.vaultfs.tree.LiveTree;

/** Lets tests reach the parts of an open vault. */
public final class Inside {
  private Inside() {}

  public static Store store(Vault vault) {
    return vault.parts().core.store();
  }

  public static ContentStore contents(Vault vault) {
    return vault.parts().core.contents();
  }

  public static LiveTree tree(Vault vault) {
    return vault.branches().branch(vault.history().branchId()).tree();
  }

  public static Cluster cluster(Vault vault) {
    return requireNonNull(vault.parts().cluster);
  }
}
