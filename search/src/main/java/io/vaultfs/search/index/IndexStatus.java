package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far the index has come.
 *
 * @param engine null until a process has run
 * @param commit the commit that the index will reflect once the backlog is gone
 * @param documents names with a content that can be found, those of the history included
 * @param extracted distinct PDF, office and mail contents that have been parsed
 * @param backlog files still to be looked at or indexed
 * @param pid the child process, while it runs
 * @param skipped files that are found by their name only
 * @param retrying files whose indexing has failed and will be tried again
 */
public record IndexStatus(
    @Nullable String engine,
    long commit,
    long documents,
    long extracted,
    long backlog,
    @Nullable Long pid,
    @Nullable String lastError,
    List<Skipped> skipped,
    List<Retrying> retrying,
    @Nullable Semantic semantic) {

  /**
   * The vectors, while search by meaning is on.
   *
   * @param embedded how many passages the model has read for this index; the rest came from the
   *     cache
   */
  public record Semantic(@Nullable String model, long passages, long embedded) {}

  /** A file and why its text is not in the index. */
  public record Skipped(VaultPath path, String reason) {}

  /** A file that is still in the queue. */
  public record Retrying(VaultPath path, int attempts, String error) {}
}
