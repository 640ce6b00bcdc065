/**
 * The daemon's Unix socket. A client sends a command line, and the daemon runs it and streams back
 * its output, questions and exit status. Knows nothing of what the commands are.
 *
 * <p>May use only the packages that all may.
 */
@NullMarked
package io.vaultfs.control;

import org.jspecify.annotations.NullMarked;
