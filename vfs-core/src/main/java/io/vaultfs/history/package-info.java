/**
 * What the vault remembers: versions that follow a file's name, what was deleted, the commits that
 * are kept, and snapshots. It records and reads; {@code restore} acts on it and {@code maintenance}
 * thins it. Uses {@code tree}, {@code content}, {@code cluster}, {@code store} and {@code
 * settings}.
 */
@NullMarked
package io.vaultfs.history;

import org.jspecify.annotations.NullMarked;
