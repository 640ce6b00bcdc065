package io.vaultfs.text;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts of bytes, such as {@code 2GB} and {@code 1.5 MiB}. */
public final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?)\\s*(?:([kmgt])(ib|b|i)?|b|bytes)?");
  private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

  private Sizes() {}

  /** kB, MB and so on are powers of 1,000. KiB and a bare K are powers of 1,024. */
  public static long parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw new VfsException(
          Reason.INVALID, "'" + text + "' is not a size; write it like 512MiB or 2GB");
    }
    int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    int base = "b".equals(size.group(3)) ? 1000 : 1024;
    return Math.round(Double.parseDouble(size.group(1)) * Math.pow(base, power));
  }

  public static String format(long bytes) {
    if (bytes < 1024) {
      return bytes + " B";
    }
    int unit = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
    long tenths = Math.round(bytes * 10.0 / (1L << (10 * unit)));
    return tenths / 10 + "." + tenths % 10 + " " + UNITS.get(unit - 1);
  }
}
