package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Name;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
  private static final Documents DOCUMENTS = new Documents();

  @BeforeAll
  static void keepTheFontCacheOutOfHome(@TempDir Path folder) {
    System.setProperty("pdfbox.fontcache", folder.toString());
  }

  private static Extracted read(String name, byte[] bytes) {
    assertThat(Kind.of(Name.of(name), bytes)).isEqualTo(Kind.DOCUMENT);
    return DOCUMENTS.read(Name.of(name), bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pdf", "docx", "xlsx", "xls", "pptx", "ppt", "odt", "ods", "rtf", "epub", "eml"})
  void readsEachFormat(String extension) throws IOException {
    Extracted extracted = read("sample." + extension, Samples.of(extension));
    assertThat(extracted.problem()).isEmpty();
    assertThat(extracted.text().lines()).contains(Samples.SENTENCE).doesNotContain("");
  }

  @Test
  void mailHasItsHeadersAndAttachments() throws IOException {
    assertThat(read("m.eml", Samples.mail("application/pdf", Samples.of("pdf"))).text().lines())
        .containsExactly(
            "Subject: Grüße",
            "From: sender@example.org",
            "To: receiver@example.org",
            Samples.SENTENCE);
  }

  @Test
  void contentCountsWhereTheNameSaysNothing() throws IOException {
    assertThat(read("scan", Samples.of("pdf")).text()).contains(Samples.SENTENCE);
    assertThat(read("letter.doc", Samples.of("rtf")).text()).contains(Samples.SENTENCE);
  }

  @Test
  void rtfNeedsNoParagraphMark() {
    byte[] rtf =
        "{\\rtf1\\ansi\\deff0 {\\fonttbl {\\f0 Times;}}\n\\f0\\fs24 Hello there}"
            .getBytes(US_ASCII);
    assertThat(read("a.rtf", rtf).text()).isEqualTo("Hello there\n");
  }

  @Test
  void whatCannotBeReadSaysWhy() throws IOException {
    assertThat(read("a.pdf", Samples.pdf("secret")).problem()).isEqualTo("encrypted");
    assertThat(read("a.pdf", "%PDF-1.4 and no more".getBytes(UTF_8)).problem())
        .startsWith("broken");
    assertThat(read("a.pdf", "just words".getBytes(UTF_8)).problem()).startsWith("broken");
    assertThat(read("a.docx", Arrays.copyOf(Samples.of("docx"), 300)).problem())
        .startsWith("broken");
    assertThat(read("a.xlsx", new byte[500]).problem()).startsWith("broken");
    byte[] huge = ("{\\rtf1 " + "word ".repeat(4 << 20) + "}").getBytes(US_ASCII);
    assertThat(read("a.rtf", huge).problem()).startsWith("too large");
  }
}
