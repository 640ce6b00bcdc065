/**
 * What the vault remembers: version chains, former entries, past states, snapshots, branches and
 * the log of events. It records and reads; other packages restore and prune. Owns the tables {@code
 * versions}, {@code vacancies}, {@code commits}, {@code changed}, {@code spans}, {@code snapshots},
 * {@code branches}, {@code doomed}, {@code merges}, {@code staged} and {@code events}.
 *
 * <p>May use {@code content}, {@code settings}, {@code spi}, {@code store} and {@code tree}.
 */
@NullMarked
package io.vaultfs.history;

import org.jspecify.annotations.NullMarked;
