package io.vaultfs.fs;

/**
 * Hears of changes that did not come through {@link Vfs}, such as a restore. It is called after the
 * change, with no lock held that a {@code Vfs} operation could need.
 */
public interface ChangeListener {
  void inodeChanged(Ino ino);

  void entryChanged(Link link);
}
