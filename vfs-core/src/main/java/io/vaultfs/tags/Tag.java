package io.vaultfs.tags;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.TagList;
import org.jspecify.annotations.Nullable;

/**
 * A tag of the vault.
 *
 * @param files how many files and folders outside the trash have it
 */
public record Tag(String name, @Nullable String color, long files) {
  /** The form in which tags are compared. */
  public static String canonical(String text) {
    return TagList.canonical(text);
  }

  /** The canonical form of a tag that a command is to give out. Refuses what could not be one. */
  public static String checkName(String text) {
    String tag = TagList.canonical(text);
    String fault = "";
    if (tag.contains(",")) {
      fault = "a comma separates tags";
    } else if (tag.contains("/")) {
      fault = "a tag is a folder's name in .vault/tags, so it cannot hold a slash";
    } else if (tag.isEmpty() || tag.equals(".") || tag.equals("..")) {
      fault = "a tag is a folder's name in .vault/tags, so it cannot be empty, '.' or '..'";
    } else if (tag.chars().anyMatch(Character::isISOControl)) {
      fault = "it holds a control character";
    } else if (ByteText.encode(tag).length > TagList.MAX_TAG_BYTES) {
      throw new VfsException(Reason.NAME_TOO_LONG, "a tag is limited to 255 bytes");
    }
    if (!fault.isEmpty()) {
      throw new VfsException(Reason.INVALID, "'" + text + "' cannot be a tag: " + fault);
    }
    return tag;
  }
}
