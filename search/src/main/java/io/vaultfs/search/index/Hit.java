package io.vaultfs.search.index;

import io.vaultfs.fs.VaultPath;
import io.vaultfs.search.match.Snippet;
import org.jspecify.annotations.Nullable;

/**
 * A file that matches.
 *
 * @param version in a search of the history, the version that matches, if the content is one
 */
public record Hit(
    VaultPath path, double score, Snippet snippet, @Nullable Long version, State state) {
  /** Where the matching content is. */
  public enum State {
    CURRENT,
    OLD,
    DELETED
  }
}
