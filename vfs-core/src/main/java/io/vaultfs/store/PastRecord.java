package io.vaultfs.store;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.support.Fields;
import java.util.Arrays;

/**
 * A value that a commit replaced or deleted. It was true from the commit that wrote it up to, but
 * not including, {@code died}.
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record PastRecord(long died, byte[] stored) {
  /** Keyed by table, key and inverted birth, so that the newest state of a key comes first. */
  public static final Table<PastRecord> TABLE = Table.plain("history", new PastSerializer());

  public static Key key(Table<?> table, Key key, long born) {
    return table.historyPrefix().append(key).fixed(~born);
  }

  /** The key that a past record had in its own table. */
  public static Key originalKey(Table<?> table, Key pastKey) {
    byte[] bytes = pastKey.bytes();
    int from = table.historyPrefix().bytes().length;
    return Key.wrap(Arrays.copyOfRange(bytes, from, bytes.length - Long.BYTES));
  }

  public long born() {
    return Table.born(stored);
  }

  public boolean visibleAt(Commit commit) {
    return born() <= commit.number() && commit.number() < died;
  }

  private static final class PastSerializer implements Serializer<PastRecord> {
    @Override
    public int id() {
      return 3;
    }

    @Override
    public long extraBytes(PastRecord past) {
      return past.stored.length;
    }

    @Override
    public void write(Output out, PastRecord past) {
      Fields.writeNumber(out, past.died);
      Fields.writeBytes(out, past.stored);
    }

    @Override
    public PastRecord read(Input in) {
      return new PastRecord(Fields.readNumber(in), Fields.readBytes(in));
    }
  }
}
