package io.vaultfs.spi;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;

/**
 * A file or folder of a source.
 *
 * @param path from the source's root
 * @param identity stays the same through renames and is shared by hard links; empty if there is
 *     none
 * @param revision changes with any change to it, such as a change time or an ETag; empty if unsure
 * @param mountPoint whether it is a folder that would be empty if something were not mounted on it
 */
public record SourceEntry(
    VaultPath path,
    NewFile file,
    long size,
    Times times,
    String identity,
    String revision,
    boolean mountPoint) {
  public boolean isFolder() {
    return file.type() == FileType.DIRECTORY;
  }
}
