package io.vaultfs.store;

/** What a change of content counts towards, until it is committed. */
public interface WriteAccount {
  /** Changes with the same number are committed together. */
  Commit commit();

  /** Counts memory that stays in use until then towards the bound on unwritten data. */
  void hold(long bytes);

  /** Says that the change has made content which is not stored yet. */
  default void bringsContent() {}
}
