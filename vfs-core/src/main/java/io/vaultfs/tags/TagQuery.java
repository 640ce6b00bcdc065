package io.vaultfs.tags;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TagList;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;

/** Answers one user's questions about tags from the index. For one use. */
public final class TagQuery {
  private final Tree tree;
  private final Caller caller;
  private final Locator locator;

  public TagQuery(Tree tree, Caller caller) {
    this.tree = tree;
    this.caller = caller;
    this.locator = Locator.forUser(tree, caller);
  }

  /** The tags that the user can see on some file, and to the vault's owner those with a colour. */
  public NavigableSet<String> names() {
    NavigableSet<String> names = TagIndex.tagsOfAny(tree, ino -> !locator.paths(ino).isEmpty());
    if (caller.uid() == 0 || caller.uid() == tree.inode(Ino.ROOT).access().uid()) {
      for (Row<String> row : tree.rows().all(Colors.TABLE, Key.EMPTY)) {
        names.add(ByteText.decode(row.key().parse().text()));
      }
    }
    return names;
  }

  /** Reads text as the one tag that it spells, if that is in use, and else as an expression. */
  public TagExpression expression(String text) {
    String tag = TagList.canonical(text);

    boolean known =
        tree.rows().get(Colors.TABLE, Colors.key(tag)) != null || TagIndex.isInUse(tree, tag);
    return known ? new TagExpression.Has(tag) : TagExpression.parse(text);
  }

  /** In order of path. A folder with no tag at all matches nothing, not even a {@code not}. */
  public List<VaultPath> find(TagExpression expression) {
    Selection selection = select(expression);
    List<VaultPath> paths = new ArrayList<>();
    if (!selection.inverted) {
      selection.inodes.forEach(ino -> paths.addAll(locator.paths(ino)));
    } else {
      for (InodeRow row : tree.inodes()) {
        Ino ino = row.ino();
        Inode inode = row.inode();
        if (!selection.inodes.contains(ino)
            && (inode.isFile() || !TagList.of(inode.xattrs()).tags().isEmpty())) {
          paths.addAll(locator.paths(ino, inode));
        }
      }
    }
    Collections.sort(paths);
    return paths;
  }

  private Selection select(TagExpression expression) {
    if (expression instanceof TagExpression.Not not) {
      return select(not.inner()).opposite();
    }
    if (expression instanceof TagExpression.And and) {
      return and.parts().stream().map(this::select).reduce(Selection::and).orElseThrow();
    }
    if (expression instanceof TagExpression.Or or) {
      return or.parts().stream().map(this::select).reduce(Selection::or).orElseThrow();
    }
    return new Selection(TagIndex.inodesWith(tree, ((TagExpression.Has) expression).tag()), false);
  }

  /** Some inodes, or all but those. Combining two changes their sets. */
  private record Selection(Set<Ino> inodes, boolean inverted) {
    Selection opposite() {
      return new Selection(inodes, !inverted);
    }

    Selection or(Selection other) {
      return opposite().and(other.opposite()).opposite();
    }

    Selection and(Selection other) {
      if (inverted && !other.inverted) {
        return other.and(this);
      }
      if (inverted) {
        inodes.addAll(other.inodes);
      } else {
        inodes.removeIf(ino -> other.inodes.contains(ino) == other.inverted);
      }
      return this;
    }
  }
}
