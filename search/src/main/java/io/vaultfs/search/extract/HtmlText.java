package io.vaultfs.search.extract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.select.NodeVisitor;

/** The text of a page, each piece on the line that it has in the source. */
public final class HtmlText implements NodeVisitor {
  private static final Pattern DECLARED =
      Pattern.compile("(?i)(?:charset|encoding)\\s*=\\s*[\"']?([a-z][\\w-]*)");

  private final String source;
  private final StringBuilder text = new StringBuilder();
  private int sourceAt;

  /** The line ends of the source before {@link #sourceAt}, less those that the text has. */
  private int linesBehind;

  private HtmlText(String source) {
    this.source = source;
  }

  public static String of(byte[] bytes) {
    HtmlText page = new HtmlText(decode(bytes));
    Parser.htmlParser().setTrackPosition(true).parseInput(page.source, "").traverse(page);
    return page.text.toString();
  }

  /** A declaration counts only if the bytes are not UTF-8, as it often outlives a conversion. */
  private static String decode(byte[] bytes) {
    Matcher declared =
        DECLARED.matcher(new String(bytes, 0, Math.min(bytes.length, 1024), ISO_8859_1));
    boolean legacy =
        declared.find()
            && !declared.group(1).matches("(?i)utf.*|.*ascii|iso-8859-1|latin1")
            && Charset.isSupported(declared.group(1))
            && new String(bytes, UTF_8).indexOf('\uFFFD') >= 0;
    return legacy ? new String(bytes, Charset.forName(declared.group(1))) : PlainText.decode(bytes);
  }

  @Override
  public void head(Node node, int depth) {
    if (node instanceof TextNode words) {
      append(node, words.getWholeText());
    } else if (node instanceof Element element) {
      separate(element);
      if (element.hasAttr("alt")) {
        append(node, " " + element.attr("alt") + " ");
      }
    }
  }

  @Override
  public void tail(Node node, int depth) {
    if (node instanceof Element element) {
      separate(element);
    }
  }

  private void separate(Element element) {
    boolean breaks = element.isBlock() || element.nameIs("br") || element.nameIs("option");
    if (breaks && !text.isEmpty() && !Character.isWhitespace(text.charAt(text.length() - 1))) {
      text.append(' ');
    }
  }

  private void append(Node node, String words) {
    moveTo(node.sourceRange().startPos());
    text.append("\n".repeat(linesBehind));
    linesBehind = 0;
    moveTo(node.sourceRange().endPos());
    for (int i = 0; i < words.length(); i++) {
      // An entity can stand for a line end that the source does not have.
      boolean endsLine = words.charAt(i) == '\n';
      text.append(endsLine && linesBehind == 0 ? ' ' : words.charAt(i));
      linesBehind -= endsLine && linesBehind > 0 ? 1 : 0;
    }
  }

  private void moveTo(int position) {
    while (sourceAt < Math.min(position, source.length())) {
      linesBehind += source.charAt(sourceAt++) == '\n' ? 1 : 0;
    }
  }
}
