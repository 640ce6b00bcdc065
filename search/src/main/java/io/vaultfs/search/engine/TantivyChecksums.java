package io.vaultfs.search.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/**
 * Checks the CRC-32 that tantivy writes at the end of each file of a segment and never reads. The
 * file ends with JSON that holds it, the length of that JSON, and four more bytes.
 */
final class TantivyChecksums {
  private static final Pattern CRC = Pattern.compile("\"crc\":(\\d{1,10})");
  private static final int MAX_FOOTER_BYTES = 1024;

  private TantivyChecksums() {}

  static void verify(Path folder, List<String> segments) {
    Set<String> stems =
        segments.stream().map(id -> id.replace("-", "")).collect(Collectors.toSet());
    try {
      for (Path file : HostFiles.list(folder)) {
        String name = file.getFileName().toString();
        // A file of deletions may be in the making.
        if (stems.contains(name.split("\\.", -1)[0]) && !name.endsWith(".del") && !isIntact(file)) {
          throw VfsException.damaged("the index file " + name + " is damaged");
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot check the index", e);
    }
  }

  private static boolean isIntact(Path path) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      long end = file.length() - 2 * Integer.BYTES;
      file.seek(Math.max(0, end));
      int length = end < 0 ? -1 : Integer.reverseBytes(file.readInt());
      if (length < 0 || length > Math.min(end, MAX_FOOTER_BYTES)) {
        return false;
      }
      byte[] footer = new byte[length];
      file.seek(end - length);
      file.readFully(footer);
      Matcher stored = CRC.matcher(new String(footer, ISO_8859_1));
      return stored.find() && Long.parseLong(stored.group(1)) == checksum(file, end - length);
    } catch (FileNotFoundException merged) {
      return !Files.exists(path);
    }
  }

  private static long checksum(RandomAccessFile file, long length) throws IOException {
    CRC32 crc = new CRC32();
    byte[] block = new byte[256 << 10];
    file.seek(0);
    for (long left = length; left > 0; left -= block.length) {
      int count = (int) Math.min(left, block.length);
      file.readFully(block, 0, count);
      crc.update(block, 0, count);
    }
    return crc.getValue();
  }
}
