package io.vaultfs.tags;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Store;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.TagList;
import io.vaultfs.tree.Xattrs;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The tags of a vault. Each change is one transaction, and durable on return. */
public final class Tags {
  private final Store store;
  private final LiveTree live;
  private final AttributeEditor editor;

  public Tags(CoreServices core, LiveTree live) {
    this.store = core.store();
    this.live = live;
    this.editor = new AttributeEditor(core, live);
  }

  public List<String> of(VaultPath path) {
    return TagList.of(editor.read(path)).tags();
  }

  /** Returns how many of the paths lacked one of the tags. */
  public long add(List<String> tags, List<VaultPath> paths) {
    List<String> checked = tags.stream().map(Tag::checkName).toList();
    return editor.change(paths, editing(checked, TagList::with));
  }

  /** Returns how many of the paths had one of the tags. */
  public long remove(List<String> tags, List<VaultPath> paths) {
    List<String> canonical = tags.stream().map(TagList::canonical).toList();
    return editor.change(paths, editing(canonical, TagList::without));
  }

  private static UnaryOperator<Xattrs> editing(
      List<String> tags, BiFunction<TagList, String, TagList> edit) {
    return xattrs -> {
      TagList before = TagList.of(xattrs);
      TagList after = before;
      for (String tag : tags) {
        after = edit.apply(after, tag);
      }
      return after.equals(before) ? xattrs : after.storedIn(xattrs);
    };
  }

  /** The tags that are in use or have a colour, by name. */
  public List<Tag> list() {
    return query().names().stream().map(this::describe).toList();
  }

  /** Any tag can be described, in use or not. */
  public Tag describe(String name) {
    String tag = TagList.canonical(name);
    return new Tag(
        tag,
        store.present().get(Colors.TABLE, Colors.key(tag)),
        query().find(new TagExpression.Has(tag)).size());
  }

  /** See {@link TagQuery#expression}. */
  public TagExpression expression(String text) {
    return query().expression(text);
  }

  public List<VaultPath> find(TagExpression expression) {
    return query().find(expression);
  }

  private TagQuery query() {
    return new TagQuery(live.present(), Caller.ROOT);
  }

  /** Sets a colour, or takes it away if it is null. */
  public void color(String name, @Nullable String color) {
    String tag = TagList.canonical(name);
    Key key =
        Colors.key(TagIndex.inodesWith(live.present(), tag).isEmpty() ? Tag.checkName(tag) : tag);
    store.update(
        transaction -> {
          if (color == null) {
            transaction.delete(Colors.TABLE, key);
          } else {
            transaction.put(Colors.TABLE, key, Colors.check(color));
          }
          Receipts.settle(transaction);
        });
    store.sync();
  }

  /** Joins the tag with {@code to} if that exists. Returns how many files had it. */
  public long rename(String from, String to) {
    return replace(TagList.canonical(from), Tag.checkName(to));
  }

  /** Takes a tag off every file, and returns how many had it. */
  public long delete(String tag) {
    return replace(TagList.canonical(tag), null);
  }

  private long replace(String from, @Nullable String to) {
    UnaryOperator<Xattrs> edit =
        editing(
            List.of(from),
            (list, tag) -> to == null ? list.without(tag) : list.without(tag).with(to));
    long count =
        live.write(
            tree -> {
              Set<Ino> inodes = TagIndex.inodesWith(tree, from);
              String color = tree.rows().get(Colors.TABLE, Colors.key(from));
              if (inodes.isEmpty() && color == null) {
                throw new VfsException(
                    Reason.NOT_FOUND,
                    "there is no tag '" + from + "'; 'vaultfs tag list' shows them");
              }
              inodes.forEach(ino -> editor.change(tree, ino, edit));
              // Colours belong to all branches, and the main tree may still use this one.
              if (tree.branch().isMain()) {
                tree.transaction().delete(Colors.TABLE, Colors.key(from));
              }
              if (to != null
                  && color != null
                  && tree.rows().get(Colors.TABLE, Colors.key(to)) == null) {
                tree.transaction().put(Colors.TABLE, Colors.key(to), color);
              }
              Receipts.settle(tree.transaction());
              return inodes.size();
            });
    store.sync();
    return count;
  }
}
