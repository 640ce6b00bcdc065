package io.vaultfs.fs;

/** What a file is opened for. Every mode can read. */
public enum OpenMode {
  READ,
  WRITE,
  /** Write, after emptying the file. */
  TRUNCATE
}
