package io.vaultfs.views;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tags.TagExpression;
import io.vaultfs.tags.TagQuery;
import io.vaultfs.tree.Inode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code .vault/tags}. It lists the tags, and any expression can be entered. */
record TagsFolder() implements Node {
  /** Stands in a name for the slash of a tag that was set by attribute. */
  private static final char DIVISION_SLASH = '∕';

  @Override
  public Inode inode(ViewContext context) {
    return context.publicFolder();
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    try {
      new Matches(name).expression(new TagQuery(context.live.present().salvaging(), Caller.ROOT));
      return Optional.of(new Matches(name));
    } catch (VfsException e) {
      if (e.reason() != Reason.INVALID) {
        throw e;
      }
      return Optional.empty();
    }
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    Map<Name, Node> children = new HashMap<>();
    for (String tag :
        new TagQuery(context.live.present().salvaging(), context.caller.get()).names()) {
      byte[] bytes = ByteText.encode(tag.replace('/', DIVISION_SLASH));
      if (bytes.length <= Name.MAX_BYTES && !tag.matches("\\.{0,2}")) {
        children.put(Name.of(bytes), new Matches(Name.of(bytes)));
      }
    }
    return children;
  }

  @Override
  public Node parent() {
    return new TopFolder();
  }

  private record Matches(Name name) implements LinkFolder {
    TagExpression expression(TagQuery query) {
      String text = name.toString();
      return text.indexOf(DIVISION_SLASH) < 0
          ? query.expression(text)
          : new TagExpression.Or(
              List.of(
                  new TagExpression.Has(text),
                  query.expression(text.replace(DIVISION_SLASH, '/'))));
    }

    @Override
    public List<VaultPath> targets(ViewContext context, Caller caller) {
      TagQuery query = new TagQuery(context.live.present().salvaging(), caller);
      return query.find(expression(query));
    }

    @Override
    public Node parent() {
      return new TagsFolder();
    }
  }
}
