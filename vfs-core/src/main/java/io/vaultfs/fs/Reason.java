package io.vaultfs.fs;

/** Why an operation failed, in the terms of POSIX. */
public enum Reason {
  NOT_PERMITTED,
  NOT_FOUND,
  IO_ERROR,
  NO_SUCH_OFFSET,
  BAD_HANDLE,
  ACCESS_DENIED,
  BUSY,
  EXISTS,
  CROSS_DEVICE,
  NOT_A_DIRECTORY,
  IS_A_DIRECTORY,
  INVALID,
  FILE_TOO_BIG,
  NO_SPACE,
  READ_ONLY,
  TOO_MANY_LINKS,
  OUT_OF_RANGE,
  NAME_TOO_LONG,
  NOT_EMPTY,
  NO_ATTRIBUTE,
  NOT_SUPPORTED,
  STALE,

  /**
   * A server is away. To a program it is an I/O error, but nothing is damaged, and it will pass.
   */
  UNAVAILABLE
}
