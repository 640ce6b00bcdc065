package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.Name;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.tika.exception.EncryptedDocumentException;
import org.apache.tika.exception.TikaException;
import org.apache.tika.exception.WriteLimitReachedException;
import org.apache.tika.extractor.EmbeddedDocumentExtractor;
import org.apache.tika.extractor.ParsingEmbeddedDocumentExtractor;
import org.apache.tika.io.TikaInputStream;
import org.apache.tika.metadata.Message;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.metadata.TikaCoreProperties;
import org.apache.tika.parser.AutoDetectParser;
import org.apache.tika.parser.EmptyParser;
import org.apache.tika.parser.ParseContext;
import org.apache.tika.parser.Parser;
import org.apache.tika.parser.epub.EpubParser;
import org.apache.tika.parser.html.JSoupParser;
import org.apache.tika.parser.mail.RFC822Parser;
import org.apache.tika.parser.mbox.MboxParser;
import org.apache.tika.parser.microsoft.OfficeParser;
import org.apache.tika.parser.microsoft.OfficeParserConfig;
import org.apache.tika.parser.microsoft.OldExcelParser;
import org.apache.tika.parser.microsoft.ooxml.OOXMLParser;
import org.apache.tika.parser.microsoft.rtf.RTFParser;
import org.apache.tika.parser.odf.OpenDocumentParser;
import org.apache.tika.parser.pdf.PDFParser;
import org.apache.tika.parser.pdf.PDFParserConfig;
import org.apache.tika.parser.txt.TXTParser;
import org.apache.tika.sax.BodyContentHandler;
import org.xml.sax.SAXException;

/**
 * Reads PDF, office files, EPUB and mail with Tika. It starts no program and opens no connection.
 */
public final class Documents {
  private static final int MAX_CHARS = 16 << 20;
  private static final Set<String> MAIL_TYPES = Set.of("message/rfc822", "application/mbox");

  private static final Pattern RTF_CONTROL = Pattern.compile("(?s)\\\\([a-zA-Z]+-?\\d*|.)");

  private final AutoDetectParser parser =
      new AutoDetectParser(
          new PDFParser(),
          new OOXMLParser(),
          new OfficeParser(),
          new OldExcelParser(),
          new RTFParser(),
          new OpenDocumentParser(),
          new EpubParser(),
          new RFC822Parser(),
          new MboxParser(),
          new JSoupParser(),
          new TXTParser());

  /** One paragraph a line, with no empty ones. */
  public Extracted read(Name name, byte[] bytes) {
    Metadata metadata = new Metadata();
    metadata.set(TikaCoreProperties.RESOURCE_NAME_KEY, name.toString());
    BodyContentHandler body = new BodyContentHandler(MAX_CHARS);
    try (TikaInputStream in = TikaInputStream.get(withEndOfHeader(bytes))) {
      parser.parse(
          in, body, metadata, context(name.toString().matches("(?is).*\\.(eml|mbox|msg)")));
    } catch (IOException
        | SAXException
        | TikaException
        | RuntimeException
        | StackOverflowError
        | LinkageError e) {
      return Extracted.skipped(describe(e));
    }
    String type = Objects.requireNonNullElse(metadata.get(Metadata.CONTENT_TYPE), "");
    List<String> parsers = List.of(metadata.getValues(TikaCoreProperties.TIKA_PARSED_BY));
    if (parsers.contains(EmptyParser.class.getName())
        || (type.startsWith("text/plain") && name.toString().matches("(?is).*\\.pdf"))) {
      return Extracted.skipped("broken: it is not the kind of document that its name says");
    }
    Stream<String> lines = body.toString().lines();
    if (MAIL_TYPES.contains(type) || type.contains("outlook")) {
      lines = Stream.concat(headers(metadata), lines);
    }
    return Extracted.of(
        lines
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .map(line -> line + "\n")
            .collect(Collectors.joining()));
  }

  /** Tika skips RTF up to its first paragraph mark, which files that scripts write often lack. */
  private static byte[] withEndOfHeader(byte[] bytes) {
    if (!new String(bytes, 0, Math.min(bytes.length, 5), ISO_8859_1).equals("{\\rtf")) {
      return bytes;
    }
    String rtf = new String(bytes, ISO_8859_1);
    int depth = 0;
    Matcher control = RTF_CONTROL.matcher(rtf);
    int at = 0;
    while (at < rtf.length()
        && (depth != 1 || "{}\\\r\n ".indexOf(rtf.charAt(at)) >= 0)
        && !(depth == 1 && rtf.startsWith("\\'", at))) {
      depth += rtf.charAt(at) == '{' ? 1 : rtf.charAt(at) == '}' ? -1 : 0;
      if (rtf.startsWith("\\pard", at)) {
        return bytes;
      }
      at = control.region(at, rtf.length()).lookingAt() ? control.end() : at + 1;
    }
    return (rtf.substring(0, at) + "\\pard " + rtf.substring(at)).getBytes(ISO_8859_1);
  }

  /** The parts of a mail have names that mean something, and those of other documents do not. */
  private ParseContext context(boolean withNamesOfParts) {
    ParseContext context = new ParseContext();
    PDFParserConfig pdf = new PDFParserConfig();
    pdf.setOcrStrategy(PDFParserConfig.OCR_STRATEGY.NO_OCR);
    context.set(PDFParserConfig.class, pdf);
    // The readers that stream need a fraction of the memory.
    OfficeParserConfig office = new OfficeParserConfig();
    office.setUseSAXDocxExtractor(true);
    office.setUseSAXPptxExtractor(true);
    context.set(OfficeParserConfig.class, office);
    context.set(Parser.class, parser);
    ParsingEmbeddedDocumentExtractor attachments = new ParsingEmbeddedDocumentExtractor(context);
    attachments.setWriteFileNameToContent(withNamesOfParts);
    context.set(EmbeddedDocumentExtractor.class, attachments);
    return context;
  }

  private static Stream<String> headers(Metadata metadata) {
    return Stream.of(
            Map.entry("Subject", TikaCoreProperties.SUBJECT.getName()),
            Map.entry("From", Message.MESSAGE_FROM),
            Map.entry("To", Message.MESSAGE_TO),
            Map.entry("Cc", Message.MESSAGE_CC))
        .filter(header -> metadata.get(header.getValue()) != null)
        .map(
            header ->
                header.getKey() + ": " + String.join(", ", metadata.getValues(header.getValue())));
  }

  private static String describe(Throwable failure) {
    if (WriteLimitReachedException.isWriteLimitReached(failure)) {
      return "too large: it has over 16 million characters";
    }
    Throwable cause = failure;
    while (!(cause instanceof EncryptedDocumentException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof EncryptedDocumentException) {
      return "encrypted";
    }
    String said = Objects.requireNonNullElse(cause.getMessage(), "").lines().findFirst().orElse("");
    return "broken: "
        + (said.isEmpty()
            ? "it cannot be parsed"
            : said.substring(0, Math.min(said.length(), 160)));
  }
}
