package io.vaultfs.tags;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.TagList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Reads a {@link TagExpression}. {@code not} binds tightest and {@code or} loosest. Words in a row
 * are one tag, so a tag with spaces needs quotes only if it holds an operator or a parenthesis.
 */
final class ExpressionParser {
  private static final int MAX_LENGTH = 4096;
  private static final int MAX_DEPTH = 32;
  private static final Set<String> OPERATORS = Set.of("and", "or", "not", "(", ")", "");

  private final String text;
  private int at;
  private int depth;

  ExpressionParser(String text) {
    if (text.length() > MAX_LENGTH || text.indexOf(0) >= 0) {
      throw new VfsException(
          Reason.INVALID, "a tag expression is limited to 4,096 characters, none of them NUL");
    }
    this.text = text;
  }

  TagExpression parse() {
    TagExpression whole = or();
    if (!peek().isEmpty()) {
      throw expected("'and' or 'or'");
    }
    return whole;
  }

  private TagExpression or() {
    List<TagExpression> parts = list("or", this::and);
    return parts.size() == 1 ? parts.get(0) : new TagExpression.Or(parts);
  }

  private TagExpression and() {
    List<TagExpression> parts = list("and", this::operand);
    return parts.size() == 1 ? parts.get(0) : new TagExpression.And(parts);
  }

  private List<TagExpression> list(String operator, Supplier<TagExpression> part) {
    List<TagExpression> parts = new ArrayList<>(List.of(part.get()));
    // "a not b" means "a and not b".
    while (take(operator) || (operator.equals("and") && peek().equals("not"))) {
      parts.add(part.get());
    }
    return parts;
  }

  private TagExpression operand() {
    if (++depth > MAX_DEPTH) {
      throw new VfsException(Reason.INVALID, "a tag expression is limited to 32 levels");
    }
    TagExpression operand;
    if (take("not")) {
      operand = new TagExpression.Not(operand());
    } else if (take("(")) {
      operand = or();
      if (!take(")")) {
        throw expected("')'");
      }
    } else if (OPERATORS.contains(peek())) {
      throw expected("a tag");
    } else {
      operand = new TagExpression.Has(TagList.canonical(atQuote() ? quoted() : words()));
    }
    depth--;
    return operand;
  }

  private String words() {
    int start = at;
    while (!OPERATORS.contains(peek())) {
      at = endOfWord();
    }
    return text.substring(start, at);
  }

  private boolean atQuote() {
    return text.charAt(at) == '"' || text.charAt(at) == '\'';
  }

  /** Within quotes, a backslash stands for the character after it. */
  private String quoted() {
    char quote = text.charAt(at++);
    StringBuilder tag = new StringBuilder();
    while (at < text.length() && text.charAt(at) != quote) {
      at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
      tag.append(text.charAt(at++));
    }
    if (at == text.length()) {
      throw expected("a closing quote");
    }
    at++;
    return tag.toString();
  }

  private boolean take(String operator) {
    boolean found = peek().equals(operator);
    at = found ? endOfWord() : at;
    return found;
  }

  /** Moves to the next word and returns it in lower case. It is empty at the end. */
  private String peek() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return text.substring(at, endOfWord()).toLowerCase(Locale.ROOT);
  }

  private int endOfWord() {
    int end = at;
    while (end < text.length() && !endsWord(text.charAt(end))) {
      end++;
    }
    return end == at && at < text.length() ? at + 1 : end;
  }

  private static boolean endsWord(char c) {
    return c == '(' || c == ')' || Character.isWhitespace(c);
  }

  private VfsException expected(String what) {
    String place = at == text.length() ? "at its end" : "at character " + (at + 1);
    return new VfsException(
        Reason.INVALID,
        "the tag expression needs "
            + what
            + " "
            + place
            + "; write it like: a and not (b or \"c d\")");
  }
}
