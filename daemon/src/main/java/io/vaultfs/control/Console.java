package io.vaultfs.control;

/** Where a command talks to its user, who may be at the other end of the socket. */
public interface Console {
  void out(byte[] bytes);

  void err(byte[] bytes);

  /** Puts a question on standard error, and returns whether the answer is yes. */
  boolean ask(String question);

  /** Throws if nobody is waiting for the command any more. */
  default void checkWanted() {}
}
