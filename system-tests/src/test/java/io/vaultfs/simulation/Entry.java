package io.vaultfs.simulation;

import io.vaultfs.fs.FileType;
import io.vaultfs.testing.Drive;

/** What is at a path. A symbolic link's bytes are its target. */
record Entry(FileType type, Bytes bytes, int mode, String tags) {
  static final Entry FOLDER = new Entry(FileType.DIRECTORY, Bytes.EMPTY, 0755, "");
  static final Entry NEW_FILE = new Entry(FileType.FILE, Bytes.EMPTY, Drive.ACCESS.mode(), "");

  boolean isFile() {
    return type == FileType.FILE;
  }

  boolean isFolder() {
    return type == FileType.DIRECTORY;
  }

  boolean hasContent() {
    return isFile() && bytes.size() > 0;
  }

  Entry withBytes(Bytes other) {
    return new Entry(type, other, mode, tags);
  }

  Entry withMode(int other) {
    return new Entry(type, bytes, other, tags);
  }

  Entry withTags(String other) {
    return new Entry(type, bytes, mode, other);
  }

  @Override
  public String toString() {
    return (isFolder() ? "a folder" : isFile() ? bytes.toString() : "a link to " + bytes.text())
        + " (mode "
        + Integer.toOctalString(mode)
        + (tags.isEmpty() ? ")" : ", tagged " + tags + ")");
  }
}
