package io.vaultfs.search.worker;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;

/** The answer of the child process to one request, or the reason why there is none. */
public sealed interface Reply<T> {
  /** The answer, or a failure that names the reason. */
  default T orThrow() {
    if (this instanceof Answer<T> answer) {
      return answer.value();
    }
    throw new VfsException(Reason.IO_ERROR, "the search process " + ((Loss<T>) this).description());
  }

  /** It did what was asked. */
  record Answer<T>(T value) implements Reply<T> {}

  /**
   * It did not, and is no longer running.
   *
   * @param description fits after "the search process"
   */
  record Loss<T>(Cause cause, String description) implements Reply<T> {}

  /** Why a reply was lost. */
  enum Cause {
    TOO_SLOW,
    OUT_OF_MEMORY,
    /** A signal from outside, or from the daemon. */
    KILLED,
    /** It gave an error or aborted, as a damaged index makes it do. */
    FAULT
  }
}
