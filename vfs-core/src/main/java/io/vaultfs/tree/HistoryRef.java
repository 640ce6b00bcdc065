package io.vaultfs.tree;

/**
 * What ties an inode to the past of its name. The tree stores it and the {@code history} package
 * gives it meaning.
 *
 * @param id of a file, its newest version; of a directory, the deleted one it continues; else 0
 * @param unsaved whether the content has been changed since a version was last considered
 */
public record HistoryRef(long id, boolean unsaved) {
  public static final HistoryRef NONE = new HistoryRef(0, false);
}
