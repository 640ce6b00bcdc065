package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.store.WriteAccount;

/**
 * One change to a file's content. It may be applied again, to what another host has made of the
 * file.
 */
@FunctionalInterface
public interface Edit {
  /**
   * Returns {@code content} itself to say "no change".
   *
   * @param writer see {@link ContentStore#write}
   */
  Content apply(WriteAccount account, Object writer, Content content);
}
