package io.vaultfs.cluster;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.time.Instant;

/**
 * A process that has a shared vault open.
 *
 * @param lease its number, which no other has had
 * @param identity tells its vault folder from all others while its machine stays up
 */
public record Host(
    long lease, String name, long pid, Instant since, boolean writes, String identity) {
  /** Keyed by lease. A row never changes, and the lease is over when it has gone. */
  public static final Table<Host> TABLE =
      Table.plain("hosts", Serializer.of(20, Host::write, Host::read));

  /**
   * Lease, branch, slot: the last edit committed of the open file that has the slot on that host.
   */
  public static final Table<Long> SENT = Table.plain("sent", Serializer.NUMBER);

  static Key key(long lease) {
    return Key.EMPTY.number(lease);
  }

  /** As a predicate, it says that the lease is still held. */
  StorageCommand.Cell cell() {
    return TABLE.cell(key(lease), this);
  }

  private static void write(Output out, Host host) {
    Fields.writeNumber(out, host.lease);
    Fields.writeText(out, host.name);
    Fields.writeNumber(out, host.pid);
    Fields.writeTime(out, host.since);
    out.writeBoolean(host.writes);
    Fields.writeText(out, host.identity);
  }

  private static Host read(Input in) {
    return new Host(
        Fields.readNumber(in),
        Fields.readText(in),
        Fields.readNumber(in),
        Fields.readTime(in),
        in.readBoolean(),
        Fields.readText(in));
  }
}
