package io.vaultfs.fs;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An absolute path within a vault. It shares the path of its folder, so going down or up one level
 * costs the same at any depth, and two paths are compared only below what they share.
 */
@SuppressWarnings("ReferenceEquality") // Sharing is what ends a comparison early.
public final class VaultPath implements Comparable<VaultPath> {
  public static final VaultPath ROOT = new VaultPath(List.of());

  private final @Nullable VaultPath parent;
  private final @Nullable Name name;
  private final int depth;
  private final int length;
  private final int hash;

  public VaultPath(List<Name> names) {
    this(folderOf(names), names.isEmpty() ? null : names.get(names.size() - 1));
  }

  private VaultPath(@Nullable VaultPath parent, @Nullable Name name) {
    this.parent = parent;
    this.name = name;
    if (parent == null || name == null) {
      this.depth = 0;
      this.length = 0;
      this.hash = 1;
    } else {
      this.depth = parent.depth + 1;
      this.length = parent.length + 1 + name.length();
      this.hash = 31 * parent.hash + name.hashCode();
    }
  }

  private static @Nullable VaultPath folderOf(List<Name> names) {
    if (names.isEmpty()) {
      return null;
    }
    VaultPath folder = ROOT;
    for (Name each : names.subList(0, names.size() - 1)) {
      folder = folder.resolve(each);
    }
    return folder;
  }

  /** Reads a path from the vault's root. "." and ".." are resolved by their spelling. */
  public static VaultPath parse(String text) {
    return ROOT.follow(text);
  }

  /** Reads a path from here, even one that starts with a slash. */
  public VaultPath follow(String text) {
    VaultPath path = this;
    for (String part : text.split("/", -1)) {
      if (part.equals("..")) {
        path = path.parent();
      } else if (!part.isEmpty() && !part.equals(".")) {
        path = path.resolve(Name.of(part));
      }
    }
    return path;
  }

  /** The components, from the top. Each call costs the path's depth. */
  public List<Name> names() {
    return stepsFrom(ROOT).stream().map(VaultPath::name).toList();
  }

  /** The paths that lead down from a folder above this one, ending with this one. */
  public List<VaultPath> stepsFrom(VaultPath above) {
    VaultPath[] steps = new VaultPath[depth - above.depth];
    VaultPath at = this;
    for (int i = steps.length - 1; i >= 0; i--) {
      steps[i] = at;
      at = at.parent();
    }
    return Arrays.asList(steps);
  }

  /** The number of components. */
  public int depth() {
    return depth;
  }

  /** The bytes of the components, each with the slash before it. */
  public int length() {
    return length;
  }

  /** As a program would pass it. */
  public byte[] bytes() {
    return bytesBelow(ROOT);
  }

  /** What is left of {@link #bytes} after the {@link #length} of a folder above this one. */
  public byte[] bytesBelow(VaultPath above) {
    if (isRoot()) {
      return new byte[] {'/'};
    }
    byte[] bytes = new byte[length - above.length];
    for (VaultPath at = this; at.depth > above.depth; at = at.parent()) {
      int start = at.parent().length - above.length;
      bytes[start] = '/';
      System.arraycopy(at.name().bytes(), 0, bytes, start + 1, at.name().length());
    }
    return bytes;
  }

  public boolean isRoot() {
    return depth == 0;
  }

  /** The last component. The root has none. */
  public Name name() {
    if (name == null) {
      throw new IndexOutOfBoundsException("the root has no name");
    }
    return name;
  }

  public VaultPath parent() {
    return parent == null ? this : parent;
  }

  public VaultPath resolve(Name child) {
    return new VaultPath(this, child);
  }

  private VaultPath cutTo(int levels) {
    VaultPath at = this;
    while (at.depth > levels) {
      at = at.parent();
    }
    return at;
  }

  /** The longest path that both start with. */
  public VaultPath sharedWith(VaultPath other) {
    VaultPath shared = cutTo(other.depth);
    VaultPath theirs = other.cutTo(depth);
    for (VaultPath at = shared; at != theirs && !at.isRoot(); at = at.parent()) {
      if (!at.name().equals(theirs.name())) {
        shared = at.parent();
      }
      theirs = theirs.parent();
    }
    return shared;
  }

  public boolean startsWith(VaultPath other) {
    return other.isRoot() || cutTo(other.depth).equals(other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VaultPath path
        && depth == path.depth
        && hash == path.hash
        && sharedWith(path).depth == depth;
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public int compareTo(VaultPath other) {
    int shared = sharedWith(other).depth;
    return shared == depth || shared == other.depth
        ? depth - other.depth
        : cutTo(shared + 1).name().compareTo(other.cutTo(shared + 1).name());
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("/", "/", "");
    stepsFrom(ROOT).forEach(step -> text.add(step.name().toString()));
    return text.toString();
  }
}
