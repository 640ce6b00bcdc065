package io.vaultfs.search.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VectorIndexTest {
  private static List<Long> documents(List<Neighbour> neighbours) {
    return neighbours.stream().map(Neighbour::document).toList();
  }

  @Test
  void graphAgreesWithExactSearchAndKeepsOnlyCommits(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    Supplier<float[]> any =
        () ->
            Vectors.unpack(
                ByteBuffer.allocate(16)
                    .putLong(random.nextLong())
                    .putLong(random.nextLong())
                    .array());
    Passage passage = new Passage("text", 1, 2);
    try (VectorIndex index = new VectorIndex(folder)) {
      for (long document = 0; document < 600; document++) {
        index.put(document, List.of(passage, passage), List.of(any.get(), any.get()));
      }
      index.put(5, List.of(), List.of());
      index.commit(7);
      index.put(6, List.of(), List.of());
    }
    try (VectorIndex index = new VectorIndex(folder)) {
      assertThat(List.of(index.stamp(), index.size())).containsExactly(7L, 1198L);
      float[] target = index.vectorsOf(6).get(1);
      assertThat(documents(index.nearest(target, null, 10, false)))
          .startsWith(6L)
          .isEqualTo(documents(index.nearest(target, null, 10, true)));
      assertThat(index.nearest(target, null, 1, false).get(0).cosine()).isBetween(0.9999, 1.0001);
      assertThat(documents(index.nearest(target, List.of(5L, 9L), 10, false))).containsExactly(9L);
      assertThat(index.nearest(target, null, 1000, false)).hasSize(599);
    }
  }
}
