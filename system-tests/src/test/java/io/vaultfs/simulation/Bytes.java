package io.vaultfs.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.testing.Drive;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The content of a file, with a character for each byte. Scripts name it by a number. */
record Bytes(String text) {
  static final Bytes EMPTY = new Bytes("");

  /** It starts with its number. Some have a long part in common, and some compress well. */
  static Bytes numbered(String number) {
    Random random = new Random(Long.parseLong(number) * 0x9E3779B97F4A7C15L);
    int length = random.nextInt(4) == 0 ? random.nextInt(4000) : random.nextInt(200);
    String body =
        switch (random.nextInt(4)) {
          case 0 -> of(Drive.randomBytes(0, length)).text;
          case 1 -> "line\n".repeat(length / 5);
          default -> of(Drive.randomBytes(random.nextLong(), length)).text;
        };
    return new Bytes("<content " + number + ">" + body);
  }

  static Bytes of(byte[] bytes) {
    return new Bytes(new String(bytes, ISO_8859_1));
  }

  Bytes plus(Bytes more) {
    return new Bytes(text + more.text);
  }

  int size() {
    return text.length();
  }

  byte[] toArray() {
    return text.getBytes(ISO_8859_1);
  }

  @Override
  public String toString() {
    String numbers =
        Pattern.compile("<content (\\d+)>")
            .matcher(text)
            .results()
            .map(match -> match.group(1))
            .collect(Collectors.joining("+"));
    return (numbers.isEmpty() ? "" : "content " + numbers + " of ") + size() + " bytes";
  }
}
