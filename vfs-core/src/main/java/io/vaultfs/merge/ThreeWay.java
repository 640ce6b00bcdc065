package io.vaultfs.merge;

import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TagList;
import io.vaultfs.tree.Xattrs;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Merges what two sides have made of one file's content and attributes. For one use. */
final class ThreeWay {
  private final ContentStore contents;
  private final boolean preferTheirs;
  private boolean clashed;

  ThreeWay(ContentStore contents, boolean preferTheirs) {
    this.contents = contents;
    this.preferTheirs = preferTheirs;
  }

  /** Whether both have changed one thing in different ways. */
  boolean clashed() {
    return clashed;
  }

  /** Times alone are no change. */
  boolean differs(Inode one, Inode other) {
    return !hasSameContent(one, other)
        || !one.access().equals(other.access())
        || !one.xattrs().equals(other.xattrs());
  }

  boolean hasSameContent(Inode one, Inode other) {
    return one.special().equals(other.special())
        && contents.knownSame(one.content(), other.content());
  }

  /** {@code base} is null if both have added the file. */
  Inode merge(@Nullable Inode base, Inode ours, Inode theirs) {
    Inode body = pick(base, ours, theirs, this::hasSameContent);
    boolean onlyTheyTouched =
        base != null
            && hasSameContent(ours, theirs)
            && ours.times().modified().equals(base.times().modified());
    Access access =
        pick(base == null ? null : base.access(), ours.access(), theirs.access(), Access::equals);
    return body.withTimes(onlyTheyTouched ? theirs.times() : body.times())
        .withAccess(access)
        .withXattrs(
            merge(base == null ? Xattrs.NONE : base.xattrs(), ours.xattrs(), theirs.xattrs()));
  }

  private <T> T pick(@Nullable T base, T ours, T theirs, BiPredicate<T, T> same) {
    if (same.test(ours, theirs) || (base != null && same.test(base, theirs))) {
      return ours;
    }
    if (base != null && same.test(base, ours)) {
      return theirs;
    }
    clashed = true;
    return preferTheirs ? theirs : ours;
  }

  /** Each key by itself, and each tag by itself. */
  private Xattrs merge(Xattrs base, Xattrs ours, Xattrs theirs) {
    Xattrs merged = ours;
    Set<String> names = new HashSet<>(base.names());
    names.addAll(theirs.names());
    names.remove(TagList.ATTRIBUTE);
    for (String name : names) {
      Optional<byte[]> value =
          pick(
              base.get(name),
              ours.get(name),
              theirs.get(name),
              (a, b) -> Arrays.equals(a.orElse(null), b.orElse(null)));
      if (value.isPresent()) {
        merged = merged.with(name, value.get(), XattrMode.CREATE_OR_REPLACE);
      } else if (merged.get(name).isPresent()) {
        merged = merged.without(name);
      }
    }
    TagList tags = TagList.of(ours);
    if (tags.equals(TagList.of(base))) {
      return tags.equals(TagList.of(theirs)) ? merged : TagList.of(theirs).storedIn(merged);
    }
    for (String tag : TagList.of(base).tags()) {
      tags = TagList.of(theirs).has(tag) ? tags : tags.without(tag);
    }
    for (String tag : TagList.of(theirs).tags()) {
      tags = TagList.of(base).has(tag) ? tags : tags.with(tag);
    }
    return tags.equals(TagList.of(ours)) ? merged : tags.storedIn(merged);
  }
}
