package io.vaultfs.store;

/** Adds records of its own to each commit. Steps run one at a time. */
public interface CommitStep {
  void contribute(Batch batch, Mutations out);

  /** The records of the last {@link #contribute} are durable and can be read from the backend. */
  default void committed() {}
}
