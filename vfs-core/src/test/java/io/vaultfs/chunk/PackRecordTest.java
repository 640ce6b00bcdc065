package io.vaultfs.chunk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class PackRecordTest {
  private static final Hash HASH = new Hash(1, 2, 3, 4);

  private static byte[] record() {
    byte[] record = new byte[PackRecord.HEADER_BYTES + 2];
    record[record.length - 1] = 'x';
    PackRecord.writeHeader(record, PackRecord.ZSTD, 2, 300, HASH);
    return record;
  }

  @Test
  void layoutIsAsDocumented() {
    byte[] record = record();
    CRC32C crc = new CRC32C();
    crc.update(record, 4, record.length - 4);
    assertThat(HexFormat.of().formatHex(record))
        .isEqualTo(
            "%08x".formatted(crc.getValue()) + "01" + "00000002" + "0000012c" + HASH + "0078");
  }

  @Test
  void anyFlippedBitOrOtherHashIsNoticed() {
    assertThat(PackRecord.isIntact(ByteBuffer.wrap(record()), HASH)).isTrue();
    assertThat(PackRecord.isIntact(ByteBuffer.wrap(record()), new Hash(1, 2, 3, 5))).isFalse();
    for (int bit = 0; bit < record().length * 8; bit++) {
      byte[] damaged = record();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThat(PackRecord.isIntact(ByteBuffer.wrap(damaged), HASH)).isFalse();
    }
  }
}
