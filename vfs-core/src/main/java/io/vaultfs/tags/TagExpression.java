package io.vaultfs.tags;

import java.util.List;

/** A condition on a file's tags, such as {@code work and not (draft or "on hold")}. */
public sealed interface TagExpression {
  /** Fails with the place and the cause. */
  static TagExpression parse(String text) {
    return new ExpressionParser(text).parse();
  }

  /** One tag, in canonical form. */
  record Has(String tag) implements TagExpression {}

  /** The opposite. */
  record Not(TagExpression inner) implements TagExpression {}

  /** Every part holds. */
  record And(List<TagExpression> parts) implements TagExpression {}

  /** Some part holds. */
  record Or(List<TagExpression> parts) implements TagExpression {}
}
