package io.vaultfs.store;

import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.support.Fields;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A collection of the backend, with the type of its values. */
public final class Table<V> {
  private final String name;
  private final Serializer<V> serializer;
  private final int historyId;
  private final Consumer<Key> keyParser;

  private Table(String name, Serializer<V> serializer, int historyId, Consumer<Key> keyParser) {
    this.keyParser = keyParser;
    this.name = name;
    this.serializer = serializer;
    this.historyId = historyId;
  }

  /** A table that holds the present only. */
  public static <V> Table<V> plain(String name, Serializer<V> serializer) {
    return new Table<>(name, serializer, 0, key -> {});
  }

  /**
   * A table that can be read as of an earlier commit. Each value starts with the commit that wrote
   * it, and moves to {@link PastRecord#TABLE} under {@code historyId} when it is replaced.
   */
  public static <V> Table<V> withHistory(String name, int historyId, Serializer<V> serializer) {
    return new Table<>(name, serializer, historyId, key -> {});
  }

  /** The same table, in which a key counts as damaged if the parser throws. */
  public Table<V> keyedBy(Consumer<Key> parser) {
    return new Table<>(name, serializer, historyId, parser);
  }

  /** Like {@link #decode}, and checks the key too. */
  V decodeChecked(Key key, byte[] stored) {
    keyParser.accept(key);
    return decode(stored);
  }

  public String name() {
    return name;
  }

  public boolean hasHistory() {
    return historyId != 0;
  }

  /** What the keys of this table's past records start with. */
  public Key historyPrefix() {
    return Key.EMPTY.number(historyId);
  }

  @Nullable Storable contentOf(V value) {
    return serializer.contentOf(value);
  }

  long extraBytes(V value) {
    return serializer.extraBytes(value);
  }

  public byte[] encode(V value, Commit born) {
    Output out = new Output(128, -1);
    if (hasHistory()) {
      Fields.writeNumber(out, born.number());
    }
    out.writeByte(serializer.id());
    serializer.write(out, value);
    return out.toBytes();
  }

  /** A record of a table without history, for a command that is no transaction's. Null is none. */
  public StorageCommand.Cell cell(Key key, @Nullable V value) {
    return new StorageCommand.Cell(
        name, key.bytes(), value == null ? null : encode(value, new Commit(0)));
  }

  public V decode(byte[] stored) {
    try {
      Input in = new Input(stored);
      if (hasHistory()) {
        Fields.readNumber(in);
      }
      int id = in.readByte();
      if (id != serializer.id()) {
        throw VfsException.damaged("its type is " + id + ", not " + serializer.id());
      }
      return serializer.read(in);
    } catch (RuntimeException e) {
      throw VfsException.io("a record in " + name + " is damaged", e);
    }
  }

  /** Like {@link #decode}, but a damaged value is reported and gives null. */
  @Nullable V salvage(Key key, byte[] stored, BiConsumer<Table<?>, Key> onDamage) {
    try {
      return decode(stored);
    } catch (VfsException damaged) {
      onDamage.accept(this, key);
      return null;
    }
  }

  /** The commit that wrote a value of a table with history. */
  public static long born(byte[] stored) {
    try {
      return Fields.readNumber(new Input(stored));
    } catch (KryoException cutShort) {
      // The value is damaged, which must not keep a commit from replacing it.
      return 0;
    }
  }

  /** What a damaged value of a plain table says, if its type is not asked. It may be wrong. */
  public Optional<V> remainsOf(byte[] stored) {
    try {
      return Optional.of(serializer.read(new Input(stored, 1, stored.length - 1)));
    } catch (RuntimeException nothingLeft) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return name;
  }

  /** Whether a collection is the one that takes the replaced values of all tables. */
  public static boolean holdsPastRecords(String collection) {
    return collection.equals(PastRecord.TABLE.name());
  }
}
