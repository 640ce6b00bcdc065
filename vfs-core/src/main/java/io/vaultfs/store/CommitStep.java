package io.vaultfs.store;

/** Takes part in every commit. Steps run one at a time, after the batch has been encoded. */
public interface CommitStep {
  /** Adds this step's records, once all that they refer to is durable. */
  void contribute(Batch batch, Mutations out);

  /** Does slow work for the next commit ahead of it, on any thread. Only a shared store asks. */
  default void prepare() {}

  /** The records of the last {@link #contribute} are durable and can be read from the backend. */
  default void committed() {}

  /** Whether a commit is needed even if no transaction has changed anything. */
  default boolean hasWork() {
    return false;
  }
}
