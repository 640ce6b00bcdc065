/**
 * Looks for what would keep a vault from being mounted or used on this machine. It changes nothing.
 */
@NullMarked
package io.vaultfs.doctor;

import org.jspecify.annotations.NullMarked;
