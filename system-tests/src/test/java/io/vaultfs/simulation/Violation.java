package io.vaultfs.simulation;

/** The product has broken a promise. */
final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message without its particulars. A script is only shrunk to one that breaks the same. */
  final String rule;

  Violation(String rule, Object... particulars) {
    super(rule.formatted(particulars));
    this.rule = rule;
  }

  private Violation(Violation cause, String place) {
    super("in " + place + ", " + cause.getMessage(), cause);
    this.rule = cause.rule;
  }

  Violation in(String place) {
    return new Violation(this, place);
  }

  static void require(boolean holds, String rule, Object... particulars) {
    if (!holds) {
      throw new Violation(rule, particulars);
    }
  }
}
