package io.vaultfs.cluster;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Fields;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A lock that a host holds. It counts for as long as that one's lease. */
public record Grant(long lease, RangeLock lock) {
  /** Keyed by what is locked. */
  public static final Table<List<Grant>> TABLE =
      Table.plain("locks", Serializer.of(22, Grant::write, Grant::read));

  boolean hasOwnerOf(Grant other) {
    return lease == other.lease && lock.owner() == other.lock.owner();
  }

  boolean excludes(Grant other) {
    return !hasOwnerOf(other) && lock.excludes(other.lock);
  }

  private static void write(Output out, List<Grant> grants) {
    Fields.writeNumber(out, grants.size());
    for (Grant grant : grants) {
      RangeLock lock = grant.lock;
      LongStream.of(grant.lease, lock.owner(), lock.first(), lock.last(), lock.pid())
          .forEach(number -> Fields.writeNumber(out, number));
      out.writeBoolean(lock.mode() == RangeLock.Mode.EXCLUSIVE);
    }
  }

  private static List<Grant> read(Input in) {
    return Stream.generate(
            () ->
                new Grant(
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
