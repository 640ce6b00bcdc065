/**
 * What the tests of all modules share: stores in memory, a vault to test on, and ways to make it
 * fail. This package is the module's test jar.
 */
@NullMarked
package io.vaultfs.testing;

import org.jspecify.annotations.NullMarked;
