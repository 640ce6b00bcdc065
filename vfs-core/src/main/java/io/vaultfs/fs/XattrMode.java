package io.vaultfs.fs;

/** Whether setting an extended attribute needs it to be missing or present. */
public enum XattrMode {
  CREATE_OR_REPLACE,
  CREATE,
  REPLACE
}
