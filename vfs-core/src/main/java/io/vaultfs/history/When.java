package io.vaultfs.history;

/** Which state of a file is meant. */
public sealed interface When {
  /** The live file or, if it is gone, the file as it was when deleted. */
  When LATEST = new Latest();

  /** See {@link #LATEST}. */
  record Latest() implements When {}

  /** A version, by the number that the log shows. */
  record Numbered(long number) implements When {}

  /** The tree as a commit left it. The description fits into "did not exist ...". */
  record AsOf(Moment moment, String description) implements When {}
}
