package io.vaultfs.tree;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.XattrMode;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;

/**
 * The value of {@code user.xdg.tags}: tags between commas. Any value can be read, and an edit
 * leaves the tags that it is not about as they were written.
 */
public record TagList(List<String> written) {
  public static final String ATTRIBUTE = "user.xdg.tags";

  /** A tag must do as a folder's name. Of a longer one, the index has this much. */
  public static final int MAX_TAG_BYTES = Name.MAX_BYTES;

  public static TagList of(Xattrs xattrs) {
    // Programs in C often store the NUL that ends their string.
    return new TagList(
        xattrs.get(ATTRIBUTE).stream()
            .flatMap(value -> Stream.of(ByteText.decode(value).split("[,\0]", -1)))
            .filter(tag -> !tag.isBlank())
            .toList());
  }

  /** The form in which tags are compared: composed, and without space around it. */
  public static String canonical(String tag) {
    return Normalizer.normalize(tag.strip(), Normalizer.Form.NFC);
  }

  /** Each tag once, in canonical form. */
  public List<String> tags() {
    return written.stream().map(TagList::canonical).distinct().toList();
  }

  public boolean has(String tag) {
    return tags().contains(tag);
  }

  public TagList with(String tag) {
    return has(tag) ? this : new TagList(Stream.concat(written.stream(), Stream.of(tag)).toList());
  }

  public TagList without(String tag) {
    return new TagList(written.stream().filter(each -> !canonical(each).equals(tag)).toList());
  }

  public Xattrs storedIn(Xattrs xattrs) {
    if (written.isEmpty()) {
      return xattrs.get(ATTRIBUTE).isPresent() ? xattrs.without(ATTRIBUTE) : xattrs;
    }
    byte[] value = ByteText.encode(String.join(",", written));
    return xattrs.with(ATTRIBUTE, value, XattrMode.CREATE_OR_REPLACE);
  }
}
