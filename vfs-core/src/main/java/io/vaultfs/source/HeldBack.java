package io.vaultfs.source;

/** Ends the work on one path of a source, and any transaction that it is in. */
final class HeldBack extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Hold hold;

  HeldBack(Hold hold) {
    super(hold.message(), null, false, false);
    this.hold = hold;
  }

  Hold hold() {
    return hold;
  }
}
