package io.vaultfs.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** Changes a pack as someone would who knows the format. */
public final class Forgery {
  private static final int HEADER_BYTES = 45;

  private Forgery() {}

  /** Replaces a short file's text by another of its length, and makes the record's checksum fit. */
  public static void replace(Path pack, String text, String other) throws IOException {
    byte[] bytes = Files.readAllBytes(pack);
    int at = new String(bytes, ISO_8859_1).indexOf(text);
    ByteBuffer record =
        ByteBuffer.wrap(bytes, at - HEADER_BYTES, HEADER_BYTES + text.length()).slice();
    mendChecksum(record.put(HEADER_BYTES, other.getBytes(ISO_8859_1)));
    Files.write(pack, bytes);
  }

  /** Gives the record that fills a buffer the checksum of what it holds. */
  public static void mendChecksum(ByteBuffer record) {
    CRC32C crc = new CRC32C();
    crc.update(record.position(Integer.BYTES));
    record.putInt(0, (int) crc.getValue());
  }
}
