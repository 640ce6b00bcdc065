package io.vaultfs.tags;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.TagList;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** The colours of tags. */
public final class Colors {
  /** Keyed by tag. The value is {@code #rrggbb}, or one of the names. */
  public static final Table<String> TABLE =
      Table.plain(
          "colors",
          Serializer.of(
              11,
              (out, color) -> Fields.writeBytes(out, color.getBytes(US_ASCII)),
              in -> new String(Fields.readBytes(in), US_ASCII)));

  private static final Map<String, Integer> NAMED =
      Map.of(
          "red", 0xE01B24, "orange", 0xFF7800, "yellow", 0xF6D32D, "green", 0x33D17A, "cyan",
          0x33C7DE, "blue", 0x3584E4, "purple", 0x9141AC, "pink", 0xF66FAA, "brown", 0x986A44,
          "gray", 0x9A9996);

  private Colors() {}

  /** The form in which a colour is stored. */
  public static String check(String text) {
    String color = text.strip().toLowerCase(Locale.ROOT).replace("grey", "gray");
    if (color.matches("#?[0-9a-f]{6}|#[0-9a-f]{3}")) {
      String digits = color.replace("#", "");
      return "#" + (digits.length() == 3 ? digits.replaceAll("\\w", "$0$0") : digits);
    }
    if (!NAMED.containsKey(color)) {
      throw new VfsException(
          Reason.INVALID,
          "'"
              + text
              + "' is not a colour; write '#rrggbb', none, or one of "
              + String.join(", ", new TreeSet<>(NAMED.keySet())));
    }
    return color;
  }

  /** Red, green and blue of a stored colour, a byte each. */
  public static int rgb(String color) {
    Integer named = NAMED.get(color);
    return named != null ? named : Integer.parseInt(color.substring(1), 16);
  }

  static Key key(String tag) {
    byte[] bytes = ByteText.encode(tag);
    return Key.EMPTY.text(Arrays.copyOf(bytes, Math.min(bytes.length, TagList.MAX_TAG_BYTES)));
  }
}
