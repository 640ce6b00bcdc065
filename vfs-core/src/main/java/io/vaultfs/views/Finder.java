package io.vaultfs.views;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.util.List;

/** Answers the queries in {@code .vault/search}. */
public interface Finder {
  /** For a vault that is open without its index. */
  Finder NONE =
      (query, caller) -> {
        throw new VfsException(Reason.NOT_SUPPORTED, "the vault is open without its search index");
      };

  /** The hits that the user may see, best first. */
  List<VaultPath> find(String query, Caller caller);

  /** A number that changes when answers may have, though the tree has not. */
  default long generation() {
    return 0;
  }
}
