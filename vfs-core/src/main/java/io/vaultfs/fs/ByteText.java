package io.vaultfs.fs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;

/**
 * Converts between bytes and text without loss. UTF-8 reads as itself, and any other byte {@code b}
 * becomes the lone surrogate {@code U+DC00 + b}.
 */
public final class ByteText {
  private static final int ESCAPE_BASE = 0xDC00;

  private ByteText() {}

  public static String decode(byte[] bytes) {
    String plain = new String(bytes, UTF_8);
    if (plain.indexOf(0xFFFD) < 0) {
      return plain;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (ESCAPE_BASE + (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  public static byte[] encode(String text) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(text.length());
    int plainFrom = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (isRawByte(text.codePointAt(i))) {
        out.writeBytes(text.substring(plainFrom, i).getBytes(UTF_8));
        out.write(text.charAt(i) - ESCAPE_BASE);
        plainFrom = i + 1;
      }
    }
    out.writeBytes(text.substring(plainFrom).getBytes(UTF_8));
    return out.toByteArray();
  }

  /** Whether a code point of decoded text stands for a byte that was not UTF-8. */
  public static boolean isRawByte(int codePoint) {
    return codePoint >= ESCAPE_BASE + 0x80 && codePoint <= ESCAPE_BASE + 0xFF;
  }
}
