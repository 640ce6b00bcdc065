package io.vaultfs.feed;

import io.vaultfs.content.Content;
import io.vaultfs.fs.FileType;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TagList;
import java.time.Instant;
import java.util.List;

/**
 * What an index needs to know of a file or folder.
 *
 * @param tags in canonical form
 */
public record FileRecord(
    FileType type, int links, Instant modified, List<String> tags, Content content) {
  static FileRecord of(Inode inode) {
    return new FileRecord(
        inode.type(),
        inode.links(),
        inode.times().modified(),
        TagList.of(inode.xattrs()).tags(),
        inode.content());
  }

  public boolean isDirectory() {
    return type == FileType.DIRECTORY;
  }
}
