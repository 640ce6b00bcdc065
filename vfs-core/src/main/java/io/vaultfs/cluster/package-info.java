/**
 * All that only a shared vault needs: a commit for each transaction, buffered writes, leases, locks
 * across hosts, and the poll by which a host learns what the others have open. {@link
 * io.vaultfs.cluster.SharedCoordination} is the way in. Owns the tables {@code hosts}, {@code
 * deadlines}, {@code sent}, {@code answers}, {@code locks}, {@code journal} and {@code charter}.
 *
 * <p>May use {@code chunk}, {@code content}, {@code history}, {@code settings}, {@code spi}, {@code
 * store}, {@code tree} and {@code upgrade}.
 */
@NullMarked
package io.vaultfs.cluster;

import org.jspecify.annotations.NullMarked;
