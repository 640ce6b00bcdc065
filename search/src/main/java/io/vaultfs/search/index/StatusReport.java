package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out an {@link IndexStatus}. */
record StatusReport(Catalog catalog, Tree tree, IndexFolder folder) {
  IndexStatus make(long backlog, boolean semantic, @Nullable String lastError) {
    Locator locator = Locator.everywhere(tree);
    List<IndexStatus.Skipped> skipped = new ArrayList<>();
    List<IndexStatus.Retrying> retrying = new ArrayList<>();
    for (Catalog.Trouble trouble : catalog.troubles()) {
      Inode inode = tree.find(trouble.holder().ino());
      for (VaultPath path :
          inode == null
              ? List.<VaultPath>of()
              : Ranking.pathsOf(locator, trouble.holder(), inode)) {
        if (trouble.attempts() == 0) {
          skipped.add(new IndexStatus.Skipped(path, trouble.reason()));
        } else {
          retrying.add(new IndexStatus.Retrying(path, trouble.attempts(), trouble.reason()));
        }
      }
    }
    skipped.sort(Comparator.comparing(IndexStatus.Skipped::path));
    VectorLedger ledger = new VectorLedger(catalog);
    return new IndexStatus(
        catalog.fact("engine").orElse(null),
        catalog.followed().number(),
        catalog.indexed(),
        catalog.extracted(),
        backlog,
        folder.pid().orElse(null),
        lastError,
        skipped,
        retrying,
        semantic
            ? new IndexStatus.Semantic(
                catalog.fact("model").orElse(null),
                ledger.number("passages"),
                ledger.number("embedded"))
            : null);
  }
}
