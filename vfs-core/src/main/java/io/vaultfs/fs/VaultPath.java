package io.vaultfs.fs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An absolute path within a vault. */
public record VaultPath(List<Name> names) implements Comparable<VaultPath> {
  public static final VaultPath ROOT = new VaultPath(List.of());

  public VaultPath {
    names = List.copyOf(names);
  }

  /** Reads a path from the vault's root. "." and ".." are resolved by their spelling. */
  public static VaultPath parse(String text) {
    List<Name> names = new ArrayList<>();
    for (String part : text.split("/", -1)) {
      if (part.equals("..")) {
        if (!names.isEmpty()) {
          names.remove(names.size() - 1);
        }
      } else if (!part.isEmpty() && !part.equals(".")) {
        names.add(Name.of(part));
      }
    }
    return new VaultPath(names);
  }

  /** As a program would pass it. */
  public byte[] bytes() {
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.max(1, names.stream().mapToInt(name -> name.length() + 1).sum()));
    names.forEach(name -> bytes.put((byte) '/').put(name.bytes()));
    return bytes.put(0, (byte) '/').array();
  }

  public boolean isRoot() {
    return names.isEmpty();
  }

  /** The last component. The root has none. */
  public Name name() {
    return names.get(names.size() - 1);
  }

  public VaultPath parent() {
    return isRoot() ? this : new VaultPath(names.subList(0, names.size() - 1));
  }

  public VaultPath resolve(Name name) {
    List<Name> longer = new ArrayList<>(names);
    longer.add(name);
    return new VaultPath(longer);
  }

  public boolean startsWith(VaultPath other) {
    return names.size() >= other.names.size()
        && names.subList(0, other.names.size()).equals(other.names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VaultPath path && names.equals(path.names);
  }

  @Override
  public int hashCode() {
    return names.hashCode();
  }

  @Override
  public int compareTo(VaultPath other) {
    for (int i = 0; i < Math.min(names.size(), other.names.size()); i++) {
      int order = names.get(i).compareTo(other.names.get(i));
      if (order != 0) {
        return order;
      }
    }
    return names.size() - other.names.size();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("/", "/", "");
    names.forEach(name -> text.add(name.toString()));
    return text.toString();
  }
}
