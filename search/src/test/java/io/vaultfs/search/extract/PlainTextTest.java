package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PlainTextTest {
  private static final List<String> WESTERN =
      List.of(
          "café",
          "élève à l’école “œuvre” – 5 €",
          "Größe über Äpfel",
          "Ação e coração",
          "plain",
          "It’s",
          "ÉÈ À",
          "élève général",
          "préféré");
  private static final List<String> JAPANESE =
      List.of("東京", "これは日本語です。", "会議の議事録 2024", "ｶﾀｶﾅ", "表計算ソフト");

  static Stream<Arguments> files() {
    List<Arguments> files = new ArrayList<>();
    for (String text : Stream.concat(WESTERN.stream(), JAPANESE.stream()).toList()) {
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
        files.addAll(
            List.of(Arguments.of(text, charset, ""), Arguments.of(text, charset, "\uFEFF")));
      }
      files.add(Arguments.of(text, WESTERN.contains(text) ? "windows-1252" : "Shift_JIS", ""));
    }
    return files.stream();
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyEncodingAndLineEndReadsAlike(String text, String charset, String mark) {
    for (String end : List.of("\n", "\r\n", "\r")) {
      byte[] bytes = (mark + text + end + text + end).getBytes(Charset.forName(charset));
      assertThat(Kind.of(Name.of("f"), bytes)).isEqualTo(Kind.TEXT);
      assertThat(PlainText.decode(bytes).replace("\r\n", "\n"))
          .isEqualTo(text + "\n" + text + "\n");
    }
  }

  @Test
  void strayByteInUtf8SpoilsNothingElse() {
    assertThat(PlainText.decode(ByteText.encode("東京 \uD83D\uDCA9 caf\uDCE9")))
        .isEqualTo("東京 \uD83D\uDCA9 café");
  }

  @Test
  void logWithHoleIsText() {
    assertThat(Kind.of(Name.of("f"), "a line\n\0\0\0\0\0\0\0\0more\n".getBytes(UTF_8)))
        .isEqualTo(Kind.TEXT);
  }

  @Test
  void noiseAndZerosAreNoText() {
    Random random = new Random(1);
    for (int size = 200; size < Kind.HEAD_BYTES; size += 37) {
      byte[] noise = new byte[size];
      random.nextBytes(noise);
      assertThat(Kind.of(Name.of("f.txt"), noise)).isEqualTo(Kind.OTHER);
    }
    assertThat(Kind.of(Name.of("f.txt"), new byte[100])).isEqualTo(Kind.OTHER);
  }
}
