package io.vaultfs.cluster;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A lock that a host holds. It counts for as long as that one's lease. */
record HeldLock(long lease, RangeLock lock) {
  /** Keyed by what is locked. */
  public static final Table<List<HeldLock>> TABLE =
      Table.plain("locks", Serializer.of(22, HeldLock::write, HeldLock::read));

  boolean hasOwnerOf(HeldLock other) {
    return lease == other.lease && lock.owner() == other.lock.owner();
  }

  boolean excludes(HeldLock other) {
    return !hasOwnerOf(other) && lock.excludes(other.lock);
  }

  private static void write(Output out, List<HeldLock> heldLocks) {
    Fields.writeNumber(out, heldLocks.size());
    for (HeldLock held : heldLocks) {
      RangeLock lock = held.lock;
      LongStream.of(held.lease, lock.owner(), lock.first(), lock.last(), lock.pid())
          .forEach(number -> Fields.writeNumber(out, number));
      out.writeBoolean(lock.mode() == RangeLock.Mode.EXCLUSIVE);
    }
  }

  private static List<HeldLock> read(Input in) {
    return Stream.generate(
            () ->
                new HeldLock(
                    Fields.readNumber(in),
                    new RangeLock(
                        Fields.readNumber(in),
                        Fields.readNumber(in),
                        Fields.readNumber(in),
                        (int) Fields.readNumber(in),
                        in.readBoolean() ? RangeLock.Mode.EXCLUSIVE : RangeLock.Mode.SHARED)))
        .limit(Fields.readCount(in))
        .toList();
  }
}
