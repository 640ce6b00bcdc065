package io.vaultfs.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyTest {
  @Test
  void keysSortAsTheirPartsDoAndReadBack() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      long a = random.nextLong() >>> random.nextInt(1, 64);
      long b = random.nextLong() >>> random.nextInt(1, 64);
      Key first = Key.EMPTY.number(a).text(new byte[] {-1}).fixed(~b);
      assertThat(
              Integer.signum(first.compareTo(Key.EMPTY.number(b).text(new byte[] {-1}).fixed(~b))))
          .isEqualTo(Long.compare(a, b));
      Key.Parser parts = first.parse();
      assertThat(List.of(parts.number(), parts.text().length, parts.fixed()))
          .isEqualTo(List.of(a, 1, ~b));
    }
  }

  @Test
  void prefixEndsAfterAllThatStartWithIt() {
    assertThat(Key.EMPTY.number(0x1FF).prefixEnd()).hasToString("0202");
    assertThat(Key.EMPTY.fixed(-1).prefixEnd()).isNull();
  }
}
