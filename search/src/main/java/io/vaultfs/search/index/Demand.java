package io.vaultfs.search.index;

import io.vaultfs.fs.VfsException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Those who are waiting for the index to catch up. */
final class Demand {
  private final Set<CompletableFuture<Void>> waiting =
      Collections.newSetFromMap(new IdentityHashMap<>());

  /** Shared by all who come before the indexer next looks, so that the set stays small. */
  private @Nullable CompletableFuture<Void> newest;

  private @Nullable VfsException closed;

  synchronized CompletableFuture<Void> add() {
    if (closed != null) {
      return CompletableFuture.failedFuture(closed);
    }

    if (newest == null) {
      newest = new CompletableFuture<>();
      waiting.add(newest);
    }
    return newest;
  }

  synchronized boolean isPending() {
    return !waiting.isEmpty();
  }

  /** Those whom a step that starts now and finds nothing to do will have served. */
  synchronized List<CompletableFuture<Void>> waiting() {
    newest = null;
    return List.copyOf(waiting);
  }

  synchronized void meet(List<CompletableFuture<Void>> served) {
    served.forEach(each -> each.complete(null));
    waiting.removeIf(CompletableFuture::isDone);
  }

  synchronized void fail(VfsException cause) {
    waiting().forEach(each -> each.completeExceptionally(cause));
    waiting.clear();
  }

  synchronized void close(VfsException cause) {
    closed = cause;
    fail(cause);
  }
}
