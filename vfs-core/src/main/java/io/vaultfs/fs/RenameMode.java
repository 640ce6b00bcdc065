package io.vaultfs.fs;

/** What a rename does when its target exists. */
public enum RenameMode {
  REPLACE,
  NO_REPLACE,
  EXCHANGE
}
