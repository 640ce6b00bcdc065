package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.Name;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How the text of a file is read. */
public enum Kind {
  /** In any of the encodings that {@link PlainText} knows. */
  TEXT(32L << 20),
  /** Without its markup, and with each piece on the line that it has in the source. */
  HTML(32L << 20),
  /** By Tika. Its lines are those of the extracted text. */
  DOCUMENT(128L << 20),
  /** It has none that can be read. */
  OTHER(Long.MAX_VALUE);

  /** How much of a file's start tells its kind. */
  public static final int HEAD_BYTES = 8192;

  private static final Set<String> HTML_EXTENSIONS = Set.of("html", "htm", "xhtml");
  private static final Set<String> MAIL_EXTENSIONS = Set.of("eml", "mbox");
  private static final Set<String> DOCUMENT_EXTENSIONS =
      Set.of(
          "pdf", "doc", "docx", "docm", "dotx", "xls", "xlsx", "xlsm", "xltx", "ppt", "pptx",
          "pptm", "pps", "ppsx", "odt", "ott", "ods", "ots", "odp", "otp", "odg", "rtf", "epub",
          "msg");
  private static final List<String> SIGNATURES =
      List.of("%PDF-", "{\\rtf", "\u00D0\u00CF\u0011\u00E0");
  private static final Pattern MAIL_START =
      Pattern.compile("(?i)(Return-Path|Received|Delivered-To|MIME-Version|Message-ID): ");
  private static final Pattern HTML_START = Pattern.compile("(?i)\\s*<(!doctype html|html)\\b");

  private final long maxBytes;

  Kind(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** The size from which on a file is found by its name only. */
  public long maxBytes() {
    return maxBytes;
  }

  /** Goes by the content where that tells, and else by the name. */
  public static Kind of(Name name, byte[] head) {
    String text = name.toString().toLowerCase(Locale.ROOT);
    String extension = text.substring(text.lastIndexOf('.') + 1);
    String start = new String(head, 0, Math.min(head.length, 128), ISO_8859_1);
    if (head.length == 0) {
      return OTHER;
    }
    if (SIGNATURES.stream().anyMatch(start::startsWith) || isOfficeZip(start)) {
      return DOCUMENT;
    }
    if (MAIL_EXTENSIONS.contains(extension) || MAIL_START.matcher(start).lookingAt()) {
      return DOCUMENT;
    }
    if (!PlainText.isText(head)) {
      return DOCUMENT_EXTENSIONS.contains(extension) ? DOCUMENT : OTHER;
    }
    // Any other "document" that is text, such as a table in HTML that is named .xls, is read as
    // such.
    if (extension.equals("pdf")) {
      return DOCUMENT;
    }
    return HTML_EXTENSIONS.contains(extension) || HTML_START.matcher(start).lookingAt()
        ? HTML
        : TEXT;
  }

  private static boolean isOfficeZip(String start) {
    return start.startsWith("PK\u0003\u0004")
        && (start.contains("[Content_Types].xml")
            || start.contains("mimetypeapplication/vnd.oasis")
            || start.contains("mimetypeapplication/epub"));
  }
}
