package io.vaultfs.content;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkerTest {
  private static final byte[] NOISE = new byte[16 << 20];

  static {
    new Random(1).nextBytes(NOISE);
  }

  private static List<Integer> boundaries(byte[] bytes, int blockBytes) {
    Chunker chunker = new Chunker(64 << 10);
    List<Integer> ends = new ArrayList<>();
    for (int start = 0; start < bytes.length; start += blockBytes) {
      byte[] block = Arrays.copyOfRange(bytes, start, Math.min(bytes.length, start + blockBytes));
      for (int end = chunker.findEnd(block, 0); end >= 0; end = chunker.findEnd(block, end)) {
        ends.add(start + end);
      }
    }
    return ends;
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 4096, 65_537})
  void boundariesDoNotDependOnBlocks(int blockBytes) {
    assertThat(boundaries(NOISE, blockBytes)).isEqualTo(boundaries(NOISE, NOISE.length));
  }

  @Test
  void chunksAverage64KibAndAreAtMost256() {
    assertThat(NOISE.length / boundaries(NOISE, 1 << 20).size()).isBetween(56 << 10, 72 << 10);
    assertThat(boundaries(new byte[600_000], 1000)).containsExactly(262_144, 524_288);
  }

  /** Other boundaries would end deduplication against what vaults already hold. */
  @Test
  void boundariesStayWhereTheyAre() {
    assertThat(boundaries(NOISE, 1 << 20).subList(0, 3)).containsExactly(68_636, 133_072, 183_943);
  }
}
