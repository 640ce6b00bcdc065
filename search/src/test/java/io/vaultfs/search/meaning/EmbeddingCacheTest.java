package io.vaultfs.search.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.support.LongSet;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingCacheTest {
  @TempDir private Path folder;

  private static boolean has(EmbeddingCache cache, String model, int text) {
    AtomicBoolean missed = new AtomicBoolean();
    cache.get(
        model,
        "text " + text,
        text,
        () -> {
          missed.set(true);
          return new byte[840];
        });
    return !missed.get();
  }

  @Test
  void keepsWhatWasUsedLastWithinItsBound() {
    try (EmbeddingCache cache = new EmbeddingCache(folder.resolve("cache"))) {
      IntStream.range(0, 100).forEach(i -> has(cache, "m", i));
      assertThat(List.of(has(cache, "m", 0), has(cache, "other", 0))).containsExactly(true, false);
      cache.trim(10_000);
      assertThat(List.of(has(cache, "m", 0), has(cache, "m", 92), has(cache, "m", 91)))
          .containsExactly(true, true, false);
    }
  }

  @Test
  void purgeLeavesOnlyWhatLiveContentHas() {
    try (EmbeddingCache cache = new EmbeddingCache(folder.resolve("cache"))) {
      IntStream.of(1, 2).forEach(i -> has(cache, "m", i));
    }
    LongSet live = new LongSet();
    live.add(2);
    EmbeddingCache.keepOnly(folder.resolve("cache"), live);
    try (EmbeddingCache cache = new EmbeddingCache(folder.resolve("cache"))) {
      assertThat(List.of(has(cache, "m", 1), has(cache, "m", 2))).containsExactly(false, true);
    }
  }
}
