package io.vaultfs.search.index;

import io.vaultfs.feed.FileRecord;
import io.vaultfs.feed.FileTree;
import io.vaultfs.fs.VaultPath;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out an {@link IndexStatus}. */
record StatusReport(Catalog catalog, FileTree tree, IndexFolder folder) {
  IndexStatus make(long backlog, boolean semantic, @Nullable String lastError) {

    List<IndexStatus.Skipped> skipped = new ArrayList<>();
    List<IndexStatus.Retrying> retrying = new ArrayList<>();
    for (Catalog.Trouble trouble : catalog.troubles()) {
      FileRecord file = tree.find(trouble.holder().ino());
      for (VaultPath path :
          file == null ? List.<VaultPath>of() : Ranking.pathsOf(tree, trouble.holder(), file)) {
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
