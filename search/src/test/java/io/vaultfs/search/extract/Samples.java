package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts;
import org.apache.poi.hslf.usermodel.HSLFSlideShow;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.sl.usermodel.SlideShow;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xslf.usermodel.XMLSlideShow;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.apache.poi.xwpf.usermodel.XWPFDocument;

/** Makes small documents that hold one sentence. */
final class Samples {
  static final String SENTENCE = "Café zebra budget";

  private Samples() {}

  static byte[] of(String extension) throws IOException {
    return switch (extension) {
      case "pdf" -> pdf("");
      case "docx" -> word();
      case "xlsx" -> sheet(new XSSFWorkbook());
      case "xls" -> sheet(new HSSFWorkbook());
      case "pptx" -> slides(new XMLSlideShow());
      case "ppt" -> slides(new HSLFSlideShow());
      case "odt" -> openDocument("text", "<text:p>%s</text:p>");
      case "ods" ->
          openDocument(
              "spreadsheet",
              "<table:table><table:table-row><table:table-cell><text:p>%s</text:p></table:table-cell></table:table-row></table:table>");
      case "rtf" ->
          "{\\rtf1\\ansi\\ansicpg1252 Caf\\'e9 {\\b zebra} budget\\par}".getBytes(US_ASCII);
      case "epub" -> epub();
      default -> mail("text/plain; charset=utf-8", SENTENCE.getBytes(UTF_8));
    };
  }

  static byte[] pdf(String password) throws IOException {
    try (PDDocument document = new PDDocument()) {
      document.addPage(new PDPage());
      try (PDPageContentStream page = new PDPageContentStream(document, document.getPage(0))) {
        page.beginText();
        page.setFont(new PDType1Font(Standard14Fonts.FontName.HELVETICA), 12);
        page.showText(SENTENCE);
        page.endText();
      }
      if (!password.isEmpty()) {
        document.protect(new StandardProtectionPolicy(password, password, new AccessPermission()));
      }
      return written(document::save);
    }
  }

  private static byte[] word() throws IOException {
    try (XWPFDocument document = new XWPFDocument()) {
      document.createParagraph().createRun().setText(SENTENCE);
      return written(document::write);
    }
  }

  private static byte[] sheet(Workbook book) throws IOException {
    try (book) {
      book.createSheet().createRow(0).createCell(0).setCellValue(SENTENCE);
      return written(book::write);
    }
  }

  private static byte[] slides(SlideShow<?, ?> show) throws IOException {
    try (show) {
      show.createSlide().createTextBox().setText(SENTENCE);
      return written(show::write);
    }
  }

  static byte[] openDocument(String type, String body) throws IOException {
    String namespaces =
        Stream.of("office", "text", "table")
            .map(
                name ->
                    " xmlns:" + name + "='urn:oasis:names:tc:opendocument:xmlns:" + name + ":1.0'")
            .collect(Collectors.joining());
    return zip(
        "application/vnd.oasis.opendocument." + type,
        "content.xml",
        "<office:document-content%s><office:body><office:%s>%s</office:%2$s></office:body></office:document-content>"
            .formatted(namespaces, type, body.formatted(SENTENCE)));
  }

  private static byte[] epub() throws IOException {
    return zip(
        "application/epub+zip",
        "META-INF/container.xml",
        "<container><rootfiles><rootfile full-path='book.opf'/></rootfiles></container>",
        "book.opf",
        "<package><manifest><item id='a' href='a.xhtml' media-type='application/xhtml+xml'/></manifest><spine><itemref idref='a'/></spine></package>",
        "a.xhtml",
        "<html xmlns='http://www.w3.org/1999/xhtml'><body><p>" + SENTENCE + "</p></body></html>");
  }

  static byte[] mail(String type, byte[] content) {
    return """
        From: sender@example.org
        To: receiver@example.org
        Subject: =?utf-8?Q?Gr=C3=BC=C3=9Fe?=
        MIME-Version: 1.0
        Content-Type: multipart/mixed; boundary=part

        --part
        Content-Type: %s
        Content-Transfer-Encoding: base64

        %s
        --part--
        """
        .formatted(type, Base64.getMimeEncoder().encodeToString(content))
        .getBytes(US_ASCII);
  }

  /** Takes names and contents in turn. */
  private static byte[] zip(String type, String... files) throws IOException {
    List<String> all = Stream.concat(Stream.of("mimetype", type), Stream.of(files)).toList();
    return written(
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (int i = 0; i < all.size(); i += 2) {
              zip.putNextEntry(new ZipEntry(all.get(i)));
              zip.write(all.get(i + 1).getBytes(UTF_8));
            }
          }
        });
  }

  private static byte[] written(Writing writing) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writing.to(out);
    return out.toByteArray();
  }

  private interface Writing {
    void to(OutputStream out) throws IOException;
  }
}
