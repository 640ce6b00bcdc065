package io.vaultfs.search.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TantivyChecksumsTest {
  @Test
  void flippedBitIsFound(@TempDir Path folder) throws IOException {
    try (SearchIndex index = new TantivyIndex(folder)) {
      index.put(1, Map.of(Field.TEXT, "some words"));
      index.commit();
      index.verify();
      Path terms =
          HostFiles.list(folder).stream()
              .filter(file -> file.toString().endsWith(".term"))
              .findAny()
              .orElseThrow();
      try (RandomAccessFile file = new RandomAccessFile(terms.toFile(), "rw")) {
        file.seek(20);
        int old = file.read();
        file.seek(20);
        file.write(old ^ 1);
      }
      assertThatThrownBy(index::verify).hasMessageContaining(".term is damaged");
    }
  }
}
