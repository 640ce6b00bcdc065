package io.vaultfs.tree;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.support.Fields;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The extended attributes of an inode. Immutable. Names are {@link ByteText}. */
public final class Xattrs {
  public static final Xattrs NONE = new Xattrs(new TreeMap<>());
  static final int MAX_NAME_BYTES = 255;
  static final int MAX_VALUE_BYTES = 64 << 10;

  /** The most that Linux can list. */
  static final int MAX_NAMES_BYTES = 64 << 10;

  /** All of them are part of the inode's record, which is written on every change. */
  static final int MAX_TOTAL_BYTES = 256 << 10;

  private static final List<String> NAMESPACES = List.of("user.", "trusted.", "security.");

  private final SortedMap<String, byte[]> values;

  private Xattrs(SortedMap<String, byte[]> values) {
    this.values = values;
  }

  /**
   * Refuses names outside the known namespaces. That includes ACLs: were they stored as mere bytes,
   * programs that set the mode through them would leave it unset.
   */
  public static void checkName(String name) {
    if (!isSupported(name)) {
      throw new VfsException(Reason.NOT_SUPPORTED, "the attribute " + name + " is not supported");
    }
  }

  public static boolean isSupported(String name) {
    for (String namespace : NAMESPACES) {
      if (name.startsWith(namespace)) {
        return true;
      }
    }
    return false;
  }

  public Optional<byte[]> get(String name) {
    byte[] value = values.get(name);
    return value == null ? Optional.empty() : Optional.of(value.clone());
  }

  public List<String> names() {
    return List.copyOf(values.keySet());
  }

  public Xattrs with(String name, byte[] value, XattrMode mode) {
    checkName(name);
    if (NAMESPACES.contains(name) || name.indexOf(0) >= 0) {
      throw new VfsException(Reason.INVALID, "'" + name + "' cannot be an attribute's name");
    }
    if (ByteText.encode(name).length > MAX_NAME_BYTES || value.length > MAX_VALUE_BYTES) {
      throw new VfsException(
          Reason.OUT_OF_RANGE, "an attribute's name is limited to 255 bytes, its value to 64 KiB");
    }
    if (mode == XattrMode.CREATE && values.containsKey(name)) {
      throw new VfsException(Reason.EXISTS, "the attribute " + name + " exists");
    }
    if (mode == XattrMode.REPLACE) {
      requirePresent(name);
    }
    Xattrs changed = new Xattrs(new TreeMap<>(values));
    changed.values.put(name, value.clone());
    if (changed.namesBytes() > MAX_NAMES_BYTES || changed.totalBytes() > MAX_TOTAL_BYTES) {
      throw new VfsException(Reason.NO_SPACE, "a file's attributes are limited to 256 KiB");
    }
    return changed;
  }

  public Xattrs without(String name) {
    checkName(name);
    requirePresent(name);
    Xattrs changed = new Xattrs(new TreeMap<>(values));
    changed.values.remove(name);
    return changed;
  }

  /** With those attributes of another inode that it lacks, in one namespace, as far as they fit. */
  Xattrs completedFrom(Xattrs other, String namespace) {
    Xattrs joined = new Xattrs(new TreeMap<>(values));
    int namesRoom = MAX_NAMES_BYTES - namesBytes();
    int room = MAX_TOTAL_BYTES - totalBytes();
    for (Map.Entry<String, byte[]> each : other.values.entrySet()) {
      int nameBytes = ByteText.encode(each.getKey()).length + 1;
      int bytes = nameBytes + each.getValue().length;
      if (each.getKey().startsWith(namespace)
          && nameBytes <= namesRoom
          && bytes <= room
          && joined.values.putIfAbsent(each.getKey(), each.getValue()) == null) {
        namesRoom -= nameBytes;
        room -= bytes;
      }
    }
    return joined;
  }

  private void requirePresent(String name) {
    if (!values.containsKey(name)) {
      throw new VfsException(Reason.NO_ATTRIBUTE, "there is no attribute " + name);
    }
  }

  private int namesBytes() {
    return values.keySet().stream().mapToInt(name -> ByteText.encode(name).length + 1).sum();
  }

  int totalBytes() {
    return values.isEmpty()
        ? 0
        : namesBytes() + values.values().stream().mapToInt(value -> value.length).sum();
  }

  public void write(Output out) {
    Fields.writeNumber(out, values.size());
    values.forEach(
        (name, value) -> {
          Fields.writeBytes(out, ByteText.encode(name));
          Fields.writeBytes(out, value);
        });
  }

  public static Xattrs read(Input in) {
    SortedMap<String, byte[]> values = new TreeMap<>();
    for (int left = Fields.readCount(in); left > 0; left--) {
      values.put(ByteText.decode(Fields.readBytes(in)), Fields.readBytes(in));
    }
    return new Xattrs(values);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Xattrs xattrs
            && values.keySet().equals(xattrs.values.keySet())
            && names().stream().allMatch(n -> Arrays.equals(values.get(n), xattrs.values.get(n))));
  }

  @Override
  public int hashCode() {
    return values.keySet().hashCode();
  }
}
