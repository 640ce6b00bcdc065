package io.vaultfs.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vaultfs.spi.StorageCommand;
import java.util.List;
import java.util.stream.Stream;

/** A stored number that starts at 0. */
public final class Counter {
  public static final Table<Long> TABLE = Table.plain("counters", Serializer.NUMBER);

  private final String name;
  private final Key key;
  private final List<KeyNumbers> uses;

  /** {@code numbered} has the tables whose keys start with the numbers that it gives out. */
  public Counter(String name, Table<?>... numbered) {
    this.name = name;
    this.uses = Stream.of(numbered).map(table -> new KeyNumbers(table, Key.EMPTY)).toList();
    this.key = Key.EMPTY.text(name.getBytes(US_ASCII));
  }

  public long get(Rows rows) {
    Long value = rows.get(TABLE, key);
    return value == null ? 0 : value;
  }

  /** Returns the new value. */
  public long add(Transaction transaction, long amount) {
    long value = get(transaction) + amount;
    transaction.put(TABLE, key, value);
    return value;
  }

  public void put(Transaction transaction, long value) {
    transaction.put(TABLE, key, value);
  }

  /** Removes its record, so that it reads as 0. */
  public void clear(Transaction transaction) {
    transaction.delete(TABLE, key);
  }

  public void set(Mutations out, long value) {
    out.set(TABLE, key, value);
  }

  /** For those who write to a backend that no store has open. */
  public StorageCommand.Cell cell(long value) {
    return TABLE.cell(key, value);
  }

  /** The predicate that it has a value, for a counter that is never set to 0. */
  public StorageCommand.Cell is(long value) {
    return TABLE.cell(key, value == 0 ? null : value);
  }

  public List<KeyNumbers> uses() {
    return uses;
  }

  public Key key() {
    return key;
  }

  @Override
  public String toString() {
    return name;
  }
}
