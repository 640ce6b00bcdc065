package io.vaultfs.search.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WordPiecesTest {
  @Test
  void cutsAsBertDoes(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("tokenizer.json"),
            """
            {"normalizer": {"lowercase": true}, "model": {"continuing_subword_prefix": "##", "vocab":
              {"[UNK]": 0, "[CLS]": 1, "[SEP]": 2, "cafe": 3, "ca": 4, "##s": 5, ",": 6, "字": 7}}}
            """);
    WordPieces pieces = new WordPieces(file);
    assertThat(pieces.tokens("CAFÉS,字字\tcax\u00A0c\u00ADas"))
        .containsExactly(1, 3, 5, 6, 7, 7, 0, 4, 5, 2);
    assertThat(pieces.tokens("cafe ".repeat(1000))).hasSize(256).endsWith(2);
  }
}
