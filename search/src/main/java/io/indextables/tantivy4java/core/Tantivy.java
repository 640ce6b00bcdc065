package io.indextables.tantivy4java.core;

/**
 * Stands in for tantivy4java's class of this name, which the build leaves out. That one copies 52
 * MB to the temp folder at each start, leaves them there, and fails under noexec. This one loads
 * the file that the build has unpacked.
 */
public final class Tantivy {
  static {
    System.load(System.getProperty("vaultfs.tantivy", ""));
  }

  private Tantivy() {}

  /** The library's classes call this before their first native method. */
  public static void initialize() {}
}
