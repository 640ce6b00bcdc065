package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.store.Tab;

/**
 * One change to a file's content. It may be applied again, to what another host has made of the
 * file.
 */
@FunctionalInterface
interface Edit {
  /**
   * Returns {@code content} itself to say "no change".
   *
   * @param writer see {@link ContentStore#write}
   */
  Content apply(Tab tab, Object writer, Content content);
}
