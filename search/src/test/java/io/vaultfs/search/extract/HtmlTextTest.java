package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;

class HtmlTextTest {
  @Test
  void textStaysOnItsLinesAndMarkupGoes() {
    String page =
        """
        <!DOCTYPE html>
        <title>Title</title><style>p { hidden: 1 }</style>
        <script>
        secret()</script><p
          class="x">caf&eacute;&#10;<b>bo</b>ld
        next<p>other<br>line <img alt="a cat">
        <!-- remark -->last
        """;
    assertThat(
            HtmlText.of(page.getBytes(UTF_8))
                .lines()
                .map(line -> line.strip().replaceAll("\\s+", " ")))
        .containsExactly("", "Title", "", "", "café bold", "next other line a cat", "last");
  }

  @Test
  void declaredEncodingCountsUnlessTheBytesAreUtf8() {
    String page = "<meta charset=windows-1251><p>Привет";
    assertThat(HtmlText.of(page.getBytes(Charset.forName("windows-1251"))).strip())
        .isEqualTo("Привет");
    assertThat(HtmlText.of(page.getBytes(UTF_8)).strip()).isEqualTo("Привет");
  }
}
