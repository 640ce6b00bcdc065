/**
 * What the hosts of a shared vault do to get along: leases, locks, and the roll call by which one
 * learns what the others have open. Its records are outside the order of commits. Uses {@code
 * store} and {@code spi}.
 */
@NullMarked
package io.vaultfs.cluster;

import org.jspecify.annotations.NullMarked;
