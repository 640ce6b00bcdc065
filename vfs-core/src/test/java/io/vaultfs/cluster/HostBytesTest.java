package io.vaultfs.cluster;

import static io.vaultfs.vault.GoldenBytesTest.assertStored;

import io.vaultfs.fs.RangeLock;
import io.vaultfs.store.Key;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The stored bytes of the records about hosts, which must never change. */
class HostBytesTest {
  private static final Instant TIME = Instant.ofEpochSecond(64, 5);

  @Test
  void hosts() {
    assertStored(
        RemoteChange.JOURNAL,
        new RemoteChange(Map.of("t", List.of(Key.EMPTY.number(1)))),
        "13 01 0174 01 020101");
    assertStored(Host.TABLE, new Host(1, "h", 2, TIME, true, "s"), "14 01 0168 02 800105 01 0173");
    assertStored(
        OpenFilesReport.TABLE,
        new OpenFilesReport(3, List.of(Key.EMPTY.number(0)), List.of()),
        "15 03 01 0100 00");
    assertStored(
        HeldLock.TABLE,
        List.of(new HeldLock(1, new RangeLock(-1, 3, 4, 5, RangeLock.Mode.EXCLUSIVE))),
        "16 01 01 ffffffffffffffffff 03 04 05 01");
  }
}
