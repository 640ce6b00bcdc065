/**
 * A read-only view of a branch for the search index: which files have changed, where they are, and
 * what they hold. {@link io.vaultfs.feed.ChangeFeed} is the way in.
 *
 * <p>May use {@code content}, {@code history}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.feed;

import org.jspecify.annotations.NullMarked;
