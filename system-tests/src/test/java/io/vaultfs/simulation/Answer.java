package io.vaultfs.simulation;

/**
 * How a command ended.
 *
 * @param carriedOut whether it succeeded, and was neither a dry run nor a repeated request
 * @param disturbed whether an injected fault struck meanwhile
 */
record Answer(Line line, int status, String output, boolean carriedOut, boolean disturbed) {
  /** For a command that has no reason to fail but an injected fault. */
  Answer mustSucceed() {
    Violation.require(status == 0 || disturbed, "'%s' failed: %s", line, output);
    return this;
  }

  void mustBeRefused() {
    Violation.require(status != 0, "'%s' was not refused: %s", line, output);
  }
}
