package io.vaultfs.tags;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagList;
import io.vaultfs.tree.Xattrs;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Keys and values on files and folders. The key K is the attribute {@code user.K}. */
public final class Metadata {
  private static final String PREFIX = "user.";

  private final AttributeEditor editor;

  public Metadata(CoreServices core, LiveTree live) {
    this.editor = new AttributeEditor(core, live);
  }

  /** All but the tags, as {@link ByteText}. */
  public SortedMap<String, String> list(VaultPath path) {
    Xattrs xattrs = editor.read(path);
    SortedMap<String, String> values = new TreeMap<>();
    for (String name : xattrs.names()) {
      if (name.startsWith(PREFIX) && !name.equals(TagList.ATTRIBUTE)) {
        values.put(
            name.substring(PREFIX.length()), ByteText.decode(xattrs.get(name).orElseThrow()));
      }
    }
    return values;
  }

  public String get(VaultPath path, String key) {
    return editor
        .read(path)
        .get(PREFIX + key)
        .map(ByteText::decode)
        .orElseThrow(
            () ->
                new VfsException(
                    Reason.NO_ATTRIBUTE,
                    path + " has no key '" + key + "'; 'vaultfs meta list' shows those it has"));
  }

  public void set(VaultPath path, String key, String value) {
    if (key.isEmpty()) {
      throw new VfsException(Reason.INVALID, "a key cannot be empty");
    }
    editor.change(
        List.of(path),
        xattrs -> xattrs.with(PREFIX + key, ByteText.encode(value), XattrMode.CREATE_OR_REPLACE));
  }

  /** Returns the value that the key had. */
  public String unset(VaultPath path, String key) {
    String value = get(path, key);
    editor.change(List.of(path), xattrs -> xattrs.without(PREFIX + key));
    return value;
  }
}
